using Fastenshtein;

namespace Emulator.Host.UserMessages;

/// <summary>Suggests the known words that a user may have meant.</summary>
internal static class Spelling
{
    /// <summary>
    /// The distance given to a known word that the typed one contains, as <c>ranges_m</c> contains <c>range</c>. Only a
    /// word that is one edit away is nearer.
    /// </summary>
    private const double ContainedWordDistance = 1.5;

    private const int MaxComparedLength = 100;

    /// <summary>Finds the known word with the smallest Levenshtein distance from the given one.</summary>
    public static string Nearest(string word, IEnumerable<string> known)
    {
        string typed = word[..Math.Min(word.Length, MaxComparedLength)].ToLowerInvariant();
        return known.MinBy(candidate => Distance(typed, candidate))!;
    }

    /// <summary>Lists words as a sentence does: <c>a, b or c</c>.</summary>
    public static string OneOf(IEnumerable<string> words) =>
        words.ToArray() switch
        {
            [var only] => only,
            [.. var first, var last] => $"{string.Join(", ", first)} or {last}",
            [] => "nothing",
        };

    private static double Distance(string typed, string candidate) =>
        candidate.Length > 3 && typed.Contains(candidate, StringComparison.Ordinal)
            ? ContainedWordDistance
            : Levenshtein.Distance(typed, candidate);
}
