using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Grids;

/// <summary>Refuses a key that a study sets twice, because an overwritten value would still label its cells.</summary>
internal static class OverrideConflicts
{
    /// <param name="study">The study whose axes are checked against each other.</param>
    /// <param name="given">The command line's overrides, which must not set a varied key.</param>
    public static void Refuse(Study study, IReadOnlyList<Override> given)
    {
        var changes =
            from axis in study.Axes
            from choice in axis.Choices
            from change in choice.Changes
            select (axis, change);
        var owners = new Dictionary<string, Axis>();
        foreach (var (axis, change) in changes)
        {
            if (!owners.TryAdd(change.Key, axis) && owners[change.Key] != axis)
                throw SetTwice(change, change.Key, axis);
            RefuseIfGiven(change, given);
        }

        // One axis may vary a whole section, and another a key that some of those sections also set.
        foreach (var (axis, change) in changes)
        {
            if (owners.FirstOrDefault(owner => owner.Value != axis && SetsInnerKey(change, owner.Key)).Key is { } key)
                throw SetTwice(change, key, axis);
        }

        InputException SetTwice(Override change, string key, Axis axis) =>
            new(change.Value.Origin.Where, $"{key} is set by both {owners[key].Key} and {axis.Key}.");
    }

    /// <summary>Whether the key is the section itself or lies inside it.</summary>
    public static bool IsWithin(string section, string key) =>
        key == section || key.StartsWith(section + ".", StringComparison.Ordinal);

    private static void RefuseIfGiven(Override change, IReadOnlyList<Override> given)
    {
        Override? conflict = given.FirstOrDefault(other =>
            IsWithin(other.Key, change.Key) || SetsInnerKey(change, other.Key)
        );
        if (conflict is not null)
        {
            throw new InputException(
                conflict.Value.Origin.Where,
                $"the study varies {change.Key}, at {change.Value.Origin.Where}. Change its values there."
            );
        }
    }

    private static bool SetsInnerKey(Override section, string key) =>
        key != section.Key
        && IsWithin(section.Key, key)
        && !ReferenceEquals(section.Value.Closest(key[(section.Key.Length + 1)..]), section.Value);
}
