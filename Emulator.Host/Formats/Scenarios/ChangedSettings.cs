using Emulator.Coordinator.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Finds the keys of a resolved scenario that differ from their defaults.</summary>
internal static class ChangedSettings
{
    /// <summary>The keys that other keys' defaults follow from.</summary>
    private static readonly string[] Leading =
    [
        "radio.model",
        "radio.mac",
        "energy.model",
        "traffic.interval",
        "traffic.broadcasts",
    ];

    /// <summary>Each dotted key with its value as YAML, the protocol's first.</summary>
    public static OrderedDictionary<string, string> Of(Scenario scenario)
    {
        ProtocolSettings protocol = scenario.Protocol is CommandSettings given
            ? new CommandSettings(given.Command)
            : (ProtocolSettings)Activator.CreateInstance(scenario.Protocol.GetType(), nonPublic: true)!;
        var alike = new Scenario
        {
            Radio = new() { Model = scenario.Radio.Model, Mac = scenario.Radio.Mac },
            Hunt = new(),
            Energy = new() { Model = scenario.Energy.Model },
            Traffic = new() { Interval = scenario.Traffic.Interval, Broadcasts = scenario.Traffic.Broadcasts },
        };
        var defaults = Flatten(ResolveIfPossible(alike) with { Protocol = protocol }).ToDictionary();
        var plain = Flatten(new Scenario().Resolve()).ToDictionary();
        return new(
            Flatten(scenario)
                .Where(entry =>
                    (Leading.Contains(entry.Key) ? plain : defaults).GetValueOrDefault(entry.Key) != entry.Value
                )
                .OrderByDescending(entry => entry.Key.StartsWith("protocol.", StringComparison.Ordinal))
        );
    }

    /// <summary>Some models cannot do without further keys.</summary>
    private static Scenario ResolveIfPossible(Scenario scenario)
    {
        try
        {
            return scenario.Resolve(hasMeasuredLinks: scenario.Radio.Model == RadioModel.Links);
        }
        catch (ScenarioException)
        {
            return new Scenario().Resolve();
        }
    }

    private static IEnumerable<KeyValuePair<string, string>> Flatten(Scenario scenario) =>
        Flatten(ScenarioWriter.ToMap(scenario), prefix: "");

    private static IEnumerable<KeyValuePair<string, string>> Flatten(YamlMap map, string prefix) =>
        map.Entries.SelectMany(entry =>
            entry.Value is YamlMap section
                ? Flatten(section, $"{prefix}{entry.Key}.")
                : [KeyValuePair.Create(prefix + entry.Key, YamlWriter.Flow(entry.Value))]
        );
}
