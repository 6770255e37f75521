using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Results;

namespace Emulator.Host.Formats.Studies;

/// <summary>The dotted names of the metrics that runs and plans give, and their labels in charts.</summary>
internal static partial class MetricNames
{
    public const string Violations = "violations";
    public const string FirstSize = "backbone.first_size";
    public const string Builds = "backbone.builds";
    public const string SavedByPlan = "saved_rebroadcast_ratio";

    private static readonly Dictionary<string, string> Labels = new()
    {
        ["broadcasts.complete"] = "Complete {1}",
        ["lifetime.served"] = "Lifetime served ({1})",
        ["lifetime.first_death"] = "Lifetime to first death ({1})",
        ["lifetime.partition"] = "Lifetime to partition ({1})",
        ["broadcasts.delivery_ratio"] = "Delivery ratio",
        ["broadcasts.mean_latency_s"] = "Latency (s)",
        ["broadcasts.saved_rebroadcast_ratio"] = "Saved rebroadcast ratio",
        ["readings.delivery_ratio"] = "Delivery ratio of readings",
        ["backbone.mean_size"] = "Backbone size (relays)",
        ["size"] = "Backbone size (relays)",
        ["cost"] = "Cost of a broadcast ({0})",
        ["first_death_bound"] = "Lifetime bound (broadcasts)",
        [SavedByPlan] = "Saved rebroadcast ratio",
        [FirstSize] = "First backbone's size (relays)",
        [Builds] = "Backbones used",
    };

    /// <summary>The metrics that a summary shows first, and that are drawn unless a study chooses its own.</summary>
    public static IReadOnlyList<string> Headline { get; } =
    [
        "broadcasts.complete",
        "lifetime.served",
        "lifetime.first_death",
        "lifetime.partition",
        "broadcasts.delivery_ratio",
        "broadcasts.mean_latency_s",
        "broadcasts.saved_rebroadcast_ratio",
        "readings.delivery_ratio",
        "readings.latency_s.mean",
        "size",
        "cost",
        "first_death_bound",
    ];

    /// <summary>
    /// Every metric except those that depend on the scenario: counters, kinds of frame and each fault's recovery.
    /// </summary>
    public static IReadOnlyList<string> Fixed { get; } =
    [
        .. ((Type[])[typeof(RunResult), typeof(Plan), typeof(BoundResult)])
            .SelectMany(type => NumericFields(type, ""))
            .Union([Violations, FirstSize, SavedByPlan]),
    ];

    public static bool IsKnown(string name) =>
        Fixed.Contains(name) || IsCounter(name) || IsOfFrameKind(name) || RecoveryMetric().IsMatch(name);

    /// <summary>A run lists only the counters that it raised, so a missing one is 0.</summary>
    public static bool IsCounter(string name) => name.StartsWith("counters.", StringComparison.Ordinal);

    /// <summary>A run lists only the kinds of frame that it sent, so a missing one is 0 too.</summary>
    public static bool IsOfFrameKind(string name) => FrameKindMetric().IsMatch(name);

    public static bool IsLifetime(string name) => name.StartsWith("lifetime.", StringComparison.Ordinal);

    /// <summary>Whether null means that the run ended before the thing happened.</summary>
    public static bool CanBeCensored(string name) =>
        IsLifetime(name) || (RecoveryMetric().IsMatch(name) && name.EndsWith("_s", StringComparison.Ordinal));

    /// <summary>Whether a field of a result describes what was run and how, and so is not a metric.</summary>
    public static bool IsMetadata(string name) => name is "version" or "seed" or "execution";

    public static string Label(string name, string energyUnit, string trafficUnit = "broadcasts") =>
        Labels
            .GetValueOrDefault(name)
            ?.Replace("{0}", energyUnit, StringComparison.Ordinal)
            .Replace("{1}", trafficUnit, StringComparison.Ordinal)
        ?? name.Split('.') switch
        {
            ["energy", not "radio_on_share"] => $"{name} ({energyUnit})",
            ["frames", "by_kind", _, "energy"] => $"{name} ({energyUnit})",
            ["broadcasts", "latency_s", var statistic] => $"Latency of a delivery, {statistic} (s)",
            ["broadcasts", "hops", var statistic] => $"Hops of a delivery, {statistic}",
            ["readings", "latency_s", var statistic] => $"Latency of a reading, {statistic} (s)",
            ["readings", "hops", var statistic] => $"Hops of a reading, {statistic}",
            ["frames", .., not "bytes"] => $"{name} (frames)",
            _ => name.EndsWith("_s", StringComparison.Ordinal) ? $"{name[..^2]} (s)" : name,
        };

    /// <summary>The dotted JSON names of the numbers in a result record and in the records that it holds.</summary>
    private static List<string> NumericFields(Type record, string prefix)
    {
        var names = new List<string>();
        foreach (PropertyInfo property in record.GetProperties(BindingFlags.Public | BindingFlags.Instance))
        {
            string name = prefix + JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
            Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            if (IsMetadata(name) || type.IsEnum)
                continue;
            if (type.IsValueType)
                names.Add(name);
            else if (type.Assembly == record.Assembly)
                names.AddRange(NumericFields(type, name + "."));
        }

        return names;
    }

    [GeneratedRegex(
        @"\Arecovery(\.[1-9][0-9]*){1,2}\.(time_s|broadcasts_missed|control_frames|recovered_at_s|sensors_cut_off"
            + @"|broadcasts_cut_off|deliveries_missed|extra_control_frames|extra_deliveries_missed)\z"
    )]
    private static partial Regex RecoveryMetric();

    [GeneratedRegex(@"\Aframes\.by_kind\.[^.]+\.(sent|bytes|heard|energy)\z")]
    private static partial Regex FrameKindMetric();
}
