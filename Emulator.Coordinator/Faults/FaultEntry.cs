using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Faults;

/// <summary>One entry of a scenario's <c>faults</c>, with what a fault needs to check it against the network.</summary>
internal sealed record FaultEntry(int Number, string Kind, FaultSettings Settings, Scenario Scenario, Network Network)
{
    /// <summary>The key that names each kind of fault, the keys that only it allows, and its constructor.</summary>
    private static readonly (string Kind, string[] OwnKeys, Func<FaultEntry, Fault> Create)[] Kinds =
    [
        ("crash", [], entry => new CrashFault(entry)),
        ("drain", ["amount"], entry => new DrainFault(entry)),
        ("cut", ["one_way"], entry => new CutFault(entry)),
        ("split", [], entry => new SplitFault(entry)),
        ("jam", [], entry => new JamFault(entry)),
        ("loss", [], entry => new ChannelFault(entry)),
        ("duplicate", [], entry => new ChannelFault(entry)),
        ("delay", [], entry => new ChannelFault(entry)),
        ("clock", ["drift"], entry => new ClockFault(entry)),
        ("churn", ["mtbf", "mttr"], entry => new ChurnFault(entry)),
        ("join", ["after"], entry => new JoinFault(entry)),
        ("mute", ["share"], entry => new MuteFault(entry)),
    ];

    public static IEnumerable<string> KindNames => Kinds.Select(kind => kind.Kind);

    public int Occurrence { get; private init; } = 1;

    public string Key => $"faults.{Number}";

    /// <summary>Validates a scenario's faults and creates them.</summary>
    /// <exception cref="ScenarioException">One is incomplete, or does not fit the network or the protocol.</exception>
    public static IReadOnlyList<Fault> CreateAll(Scenario scenario, Network network) =>
        [.. scenario.Faults.Select((settings, index) => Create(index + 1, settings, scenario, network))];

    /// <summary>Each occurrence is the fault that an entry of its own at that time would be.</summary>
    public Fault? CreateNextOccurrence()
    {
        if (Settings.Every is not { } period || Occurrence == (Settings.Times ?? int.MaxValue))
            return null;
        FaultEntry next = this with
        {
            Settings = Settings with { At = Settings.At + period },
            Occurrence = Occurrence + 1,
        };
        return Array.Find(Kinds, kind => kind.Kind == Kind).Create(next);
    }

    public ScenarioException Problem(string problem) => new($"{Key}.{Kind}", problem);

    public int FindSensor(string id) =>
        Network.IndexOf(id) switch
        {
            null => throw Problem($"names \"{id}\", but no sensor has that id."),
            int sensor when !Network.TakesPart(sensor) => throw Problem(
                $"names \"{id}\", which the source cannot reach, so that it takes no part in the run."
            ),
            int sensor => sensor,
        };

    public void RequirePositions()
    {
        if (Network.Deployment.Positions is null)
            throw Problem("needs positions, and the topology is a list of links.");
    }

    /// <summary>Validates a fault's targets, and returns the function that selects them when it begins.</summary>
    public Func<FaultContext, IReadOnlyList<int>> TargetSelector(Targets targets)
    {
        switch (targets)
        {
            case { Ids: { Count: > 0 } ids, Relays: null, Fraction: null }:
                int[] named = [.. ids.Select(FindSensor).Distinct()];
                return _ => named;
            case { Ids: null, Relays: { } relays, Fraction: null }:
                var protocol = ProtocolCatalog.Describe(Scenario.Protocol);
                return protocol.HasBackbone
                    ? context => Draw(context.Relays, context, _ => relays)
                    : throw Problem($"asks for relays, but the protocol {protocol.Name} has no backbone.");
            case { Ids: null, Relays: null, Fraction: { } fraction }:
                return context =>
                    Draw(Enumerable.Range(0, Network.Count), context, up =>
                        (int)Math.Round(fraction * up, MidpointRounding.AwayFromZero)
                    );
            default:
                throw Problem("must be a list of ids, {relays: N} or {fraction: F}.");
        }
    }

    private static Fault Create(int number, FaultSettings settings, Scenario scenario, Network network)
    {
        string key = $"faults.{number}";
        IReadOnlyList<SettingKey> allKeys = SettingKey.Of(typeof(FaultSettings));
        string[] given = [.. allKeys.Where(known => known.Get(settings) is not null).Select(known => known.Name)];
        if (Array.FindAll(Kinds, kind => given.Contains(kind.Kind)) is not [var (kind, ownKeys, create)])
            throw new ScenarioException(key, $"must have exactly one of {string.Join(", ", KindNames)}.");
        if (settings.At is null)
            throw new ScenarioException(key, "needs `at`, the time at which it begins.");
        if (given.Except(["at", "for", "every", "times", kind, .. ownKeys]).FirstOrDefault() is { } stray)
            throw new ScenarioException($"{key}.{stray}", $"cannot be used with `{kind}`.");
        if (settings is { Times: not null, Every: null })
            throw new ScenarioException($"{key}.times", "needs `every`, the time from one occurrence to the next.");
        if (settings is { Every: not null, For: null } && kind is not ("crash" or "drain" or "join"))
            throw new ScenarioException($"{key}.every", $"needs `for`, because a `{kind}` that stays cannot recur.");
        return create(new FaultEntry(number, kind, settings, scenario, network));
    }

    private int[] Draw(IEnumerable<int> sensors, FaultContext context, Func<int, int> howMany)
    {
        var rng = new CounterRng(Scenario.Seed, "faults");
        int[] candidates = [.. sensors.Where(sensor => sensor != Network.Source && context.IsUp(sensor))];

        // The draw is keyed by time and not by position in the list, so adding or removing another fault does not
        // change this one.
        return
        [
            .. candidates
                .OrderBy(sensor => rng.Uniform(sensor, Settings.At!.Value.Microseconds))
                .Take(howMany(candidates.Length))
                .Order(),
        ];
    }
}
