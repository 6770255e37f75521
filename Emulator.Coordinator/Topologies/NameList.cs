using System.Text.RegularExpressions;

namespace Emulator.Coordinator.Topologies;

/// <summary>Writes names as a list for a message: sorted, with 2 before 10, and cut short.</summary>
internal static partial class NameList
{
    public const int MaxNames = 5;

    private const string AffectedLabel = " Affected: ";

    /// <summary>Such as <c>a, b and c</c>, or <c>1, 2, 3, 4, 5 and 20 more</c>.</summary>
    public static string Of(IEnumerable<string> names, int maxNames = MaxNames)
    {
        string[] distinct = [.. names.Distinct()];
        return Join(distinct, distinct.Length, maxNames);
    }

    /// <summary>The last sentence of a warning, which names the sensors that it means.</summary>
    public static string Affected(IEnumerable<string> names) => $"{AffectedLabel}{Of(names)}.";

    /// <summary>The same for a list too long to build. The names must include the first of the total.</summary>
    public static string Affected(IEnumerable<string> names, long total) =>
        $"{AffectedLabel}{Join(names, total, MaxNames)}.";

    /// <summary>Removes the sentence that <see cref="Affected(IEnumerable{string})"/> added, if any.</summary>
    public static string WithoutAffected(string warning) => warning.Split(AffectedLabel)[0];

    public static IEnumerable<T> Sorted<T>(IEnumerable<T> items, Func<T, string> nameOf) =>
        items.OrderBy(item => SortKey(nameOf(item)), StringComparer.Ordinal);

    private static string Join(IEnumerable<string> names, long total, int maxNames)
    {
        string[] first = [.. Sorted(names, name => name).Take(maxNames)];
        if (total > first.Length)
            return $"{string.Join(", ", first)} and {total - first.Length:N0} more";
        return first.Length > 1 ? $"{string.Join(", ", first[..^1])} and {first[^1]}" : string.Concat(first);
    }

    private static string SortKey(string name) =>
        Digits().Replace(name.ToUpperInvariant(), digits => digits.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
