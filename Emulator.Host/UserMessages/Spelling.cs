namespace Emulator.Host.UserMessages;

/// <summary>Suggests the known words that a user may have meant.</summary>
internal static class Spelling
{
    public static string Nearest(string word, IEnumerable<string> known)
    {
        string typed = word[..Math.Min(word.Length, 100)].ToLowerInvariant();
        return known.MinBy(candidate =>
            candidate.Length > 3 && typed.Contains(candidate, StringComparison.Ordinal)
                ? 1.5
                : Distance(typed, candidate)
        )!;
    }

    /// <summary>Lists words as a sentence does: <c>a, b or c</c>.</summary>
    public static string OneOf(IEnumerable<string> words) =>
        words.ToArray() switch
        {
            [var only] => only,
            [.. var first, var last] => $"{string.Join(", ", first)} or {last}",
            [] => "nothing",
        };

    /// <summary>How many letters must be added, removed or changed to turn one word into the other.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
            }
        }

        return row[^1];
    }
}
