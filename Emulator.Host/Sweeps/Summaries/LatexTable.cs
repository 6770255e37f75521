namespace Emulator.Host.Sweeps.Summaries;

/// <summary>A sweep's headline metrics as a LaTeX <c>tabular</c> that needs no package.</summary>
internal static class LatexTable
{
    public static IEnumerable<string> Lines(SweepResult result)
    {
        var summary = result.Summary.ToDictionary(row => (row.Cell, row.Figure));
        string[] metrics = [.. result.Headline];
        yield return $"% Means with 95% confidence intervals. Seeds: {result.Seeds.Count}.";
        yield return "% A dagger marks a mean that leaves runs out. summary.csv says why.";
        yield return $@"\begin{{tabular}}{{{new string('l', result.Keys.Count)}{new string('r', metrics.Length)}}}";
        yield return @"\hline";
        yield return Row([.. result.Keys.Select(Escape), .. metrics.Select(Heading)]);
        yield return @"\hline";
        foreach (CellEntry cell in result.Cells)
        {
            IEnumerable<string> means = metrics.Select(metric => Mean(summary.GetValueOrDefault((cell.Cell, metric))));
            yield return Row([.. cell.Captions.Select(Escape), .. means]);
        }

        yield return @"\hline";
        yield return @"\end{tabular}";

        string Heading(string metric)
        {
            IEnumerable<string> words = result.Labels.GetValueOrDefault(metric, metric).Split(' ').Select(Escape);
            return $@"\shortstack[r]{{{string.Join(@"\\", words.Chunk(2).Select(line => string.Join(' ', line)))}}}";
        }

        string Mean(StatisticEntry? row)
        {
            if (row?.FormatMean() is not { } text)
                return "--";
            string math = text.Replace("±", @"\pm", StringComparison.Ordinal)
                .Replace(",", "{,}", StringComparison.Ordinal);
            return row.Count < result.Seeds.Count ? $@"${math}^\dagger$" : $"${math}$";
        }
    }

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    /// <summary>A bracket or a star that begins a row would be read as an option of the line break before it.</summary>
    private static string Escape(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
                    '[' or '*' => $"{{{c}}}",
                    '\\' => @"\textbackslash{}",
                    '~' => @"\textasciitilde{}",
                    '^' => @"\textasciicircum{}",
                    '<' or '>' or '|' => $"${c}$",
                    _ => char.IsControl(c) ? " " : $"{c}",
                }
            )
        );
}
