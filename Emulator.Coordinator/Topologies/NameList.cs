using System.Text.RegularExpressions;

namespace Emulator.Coordinator.Topologies;

/// <summary>Writes names as a list for a message: sorted, with 2 before 10, and cut short.</summary>
internal static partial class NameList
{
    private const int MaxNames = 5;

    /// <summary>Such as <c>a, b and c</c>, or <c>1, 2, 3, 4, 5 and 20 more</c>.</summary>
    public static string Of(IEnumerable<string> names, int maxNames = MaxNames)
    {
        string[] distinct = [.. names.Distinct()];
        string[] first = [.. distinct.OrderBy(SortKey, StringComparer.Ordinal).Take(maxNames)];
        if (distinct.Length > first.Length)
            return $"{string.Join(", ", first)} and {distinct.Length - first.Length:N0} more";
        return first.Length > 1 ? $"{string.Join(", ", first[..^1])} and {first[^1]}" : string.Concat(first);
    }

    private static string SortKey(string name) =>
        Digits().Replace(name.ToUpperInvariant(), digits => digits.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
