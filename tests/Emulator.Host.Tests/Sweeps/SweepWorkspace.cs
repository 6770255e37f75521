using System.Globalization;
using Emulator.Host.Tests.Cluster;
using Microsoft.VisualBasic.FileIO;

namespace Emulator.Host.Tests.Sweeps;

/// <summary>Reads what sweeps write.</summary>
public abstract class SweepWorkspace : ClusterWorkspace
{
    protected static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    protected static string Text(Dictionary<string, string> row) =>
        string.Join(',', row.Where(column => !column.Key.StartsWith("execution.", StringComparison.Ordinal)));

    /// <summary>A CSV file's rows by column name, read by a parser that is not wsnemu's.</summary>
    protected Dictionary<string, string>[] Table(string name)
    {
        using var parser = new TextFieldParser(new StringReader(Read(name))) { Delimiters = [","] };
        string[] header = parser.ReadFields()!;
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return [.. rows];
    }

    /// <summary>The whole lines of a journal that are runs.</summary>
    protected string[] JournalLines(string folder) =>
        [.. Read($"{folder}/journal.jsonl").Split('\n').Skip(1).SkipLast(1)];

    protected void AssertSameSweep(string expected, string actual)
    {
        Assert.Equal(Table($"{expected}/runs.csv").Select(Text), Table($"{actual}/runs.csv").Select(Text));
        Assert.All(["summary.csv", "paired.csv", "figures/lifetime.partition.svg"], file =>
            Assert.Equal(File.ReadAllText(PathOf($"{expected}/{file}")), Read($"{actual}/{file}"))
        );
    }
}
