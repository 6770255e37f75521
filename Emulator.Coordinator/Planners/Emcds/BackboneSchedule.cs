using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Planners.Emcds;

/// <summary>
/// Computes a network's lifetime over a series of backbones. Each is used until the rebuild rule of MEBS ends it.
/// </summary>
internal sealed class BackboneSchedule
{
    public const string SupportedScenarios =
        "a perfect, still network with free control frames and a source that relays";

    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly MebsSettings _settings;
    private readonly BatteryLevels _batteries;
    private readonly Reorder _reorder;
    private readonly Func<EmcdsBackbone, int[]> _selectRelays;
    private readonly List<BackboneRow> _backbones = [];
    private int[] _relays = [];
    private int _buildCount;
    private decimal _energyWhenBuilt;

    /// <param name="scenario">Its protocol gives the rebuild threshold, if that protocol is MEBS.</param>
    /// <param name="network">The network, which starts with full batteries.</param>
    /// <param name="selectRelays">Picks the step of EMCDS whose dominators are the relays.</param>
    /// <param name="reorder">How rebuilds order the sensors, in place of the protocol's setting.</param>
    public BackboneSchedule(
        Scenario scenario,
        Network network,
        Func<EmcdsBackbone, int[]> selectRelays,
        Reorder? reorder = null
    )
    {
        _scenario = scenario;
        _network = network;
        _selectRelays = selectRelays;
        _settings = scenario.Protocol as MebsSettings ?? new MebsSettings();
        _reorder = reorder ?? _settings.Reorder;
        _batteries = new BatteryLevels(network, scenario);
        Build();
    }

    private decimal RelayEnergy => _relays.Sum(relay => (decimal)_batteries.Remaining[relay]);

    /// <summary>
    /// Names a scenario key that would make the planned lifetime differ from the emulated one, if there is any.
    /// </summary>
    public static string? UnsupportedKey(Scenario scenario, Network network) =>
        scenario switch
        {
            { Planner.Rooted: false } => "planner.rooted",
            { Energy.IsChip: true } => "energy.model",
            { Energy.Charge: Charge.All } => "energy.charge",
            { Mobility: not null } => "mobility",
            { Faults.Count: > 0 } => "faults",
            _ when !scenario.ToRadioConfig(network.Links.HasLossyLinks).IsPerfect => "radio",
            _ => network.Links.OneWayPairs > 0 ? "topology" : null,
        };

    public Plan AddTo(Plan first)
    {
        var (lifetime, ending) = RunToEnd();
        Plan plan = first with { Lifetime = lifetime, Backbones = _backbones };
        return ending == Ending.MaxTime && _scenario.Traffic.LimitWarning() is { } warning
            ? plan with
            {
                Warnings = [.. plan.Warnings, warning],
            }
            : plan;
    }

    private (Lifetime Lifetime, Ending Ending) RunToEnd()
    {
        TrafficSettings traffic = _scenario.Traffic;
        var lifetime = new Lifetime(0, null, null);
        int sent = 0;
        while (true)
        {
            Population population = CountPopulation();
            lifetime = lifetime with
            {
                FirstDeath = lifetime.FirstDeath ?? (population.Alive < population.Initial ? sent : null),
                Partition = lifetime.Partition ?? (population.IsPartitioned ? sent : null),
            };
            if (StopCondition.Evaluate(traffic, population, sent) is { } ending)
                return (lifetime, ending);
            if (!_relays.All(_batteries.CanRelay) || RelayEnergy < _settings.Threshold * _energyWhenBuilt)
                Build();
            if (_backbones.Count < _buildCount)
                _backbones.Add(new BackboneRow(sent + 1, [.. _relays.Select(_network.Id)]));

            long[] costs = CostsOfOneBroadcast();
            int broadcasts = BroadcastsUntilChange(costs, traffic.MaxBroadcasts - sent);
            for (int sensor = 0; sensor < costs.Length; sensor++)
                _batteries.Remaining[sensor] -= costs[sensor] * broadcasts;
            sent += broadcasts;
            if (population.Reachable >= traffic.SensorsToServe(population.Initial))
                lifetime = lifetime with { Served = lifetime.Served + broadcasts };
        }
    }

    private void Build()
    {
        _buildCount++;
        var rng = CounterRng.ForProtocol(_scenario.Seed, MebsSettings.ReorderDraw);
        Func<int, decimal> key = (_buildCount == 1 ? Reorder.Degree : _reorder) switch
        {
            Reorder.Degree => sensor => _batteries.AliveDegree(sensor),
            Reorder.Energy => sensor => _batteries.Remaining[sensor],

            // Scaling by 2^53 turns the random number into an exact integer.
            _ => sensor => (long)Math.ScaleB(rng.Uniform(sensor, _buildCount), 53),
        };
        var problem = new BackboneProblem(_network.Links.TwoWay, _network.Source, isRooted: true, _batteries);
        _relays = problem.Verified(_selectRelays(new EmcdsBackbone(_network, _batteries, key)));
        _energyWhenBuilt = RelayEnergy;
    }

    private Population CountPopulation()
    {
        int alive = Enumerable.Range(0, _network.Count).Count(_batteries.IsAlive);
        int[] layers = _network.Links.Layers(_network.Source, _batteries.IsAlive, _batteries.CanRelay);
        return new Population(_network.Reachable, alive, layers.Count(layer => layer != LinkTable.NoLayer));
    }

    private long[] CostsOfOneBroadcast()
    {
        long[] costs = new long[_network.Count];
        foreach (int relay in _relays)
        {
            foreach (int neighbour in _network.Links.Listeners(relay))
                costs[neighbour] = _batteries.IsAlive(neighbour) ? _batteries.ReceiveCost : 0;
        }

        foreach (int relay in _relays)
            costs[relay] = _batteries.RelayCost[relay];
        costs[_network.Source] = 0;
        return costs;
    }

    /// <summary>
    /// Counts the broadcasts until a sensor dies or can no longer relay, or the threshold is crossed. All of them cost
    /// the same, so they are charged in one step.
    /// </summary>
    private int BroadcastsUntilChange(long[] costs, int maxBroadcasts)
    {
        long broadcasts = maxBroadcasts;
        for (int sensor = 0; sensor < costs.Length; sensor++)
        {
            long floor = _batteries.CanRelay(sensor) ? _batteries.RelayCost[sensor] : _batteries.ReceiveCost;
            if (costs[sensor] > 0)
                broadcasts = Math.Min(broadcasts, ((_batteries.Remaining[sensor] - floor) / costs[sensor]) + 1);
        }

        decimal costPerBroadcast = _relays.Sum(relay => (decimal)costs[relay]);
        if (costPerBroadcast == 0)
            return (int)broadcasts;

        // Taking the remainder off first makes the decimal division exact.
        decimal spare = RelayEnergy - (_settings.Threshold * _energyWhenBuilt);
        decimal aboveThreshold = (spare - (spare % costPerBroadcast)) / costPerBroadcast;
        return (int)Math.Min(broadcasts, aboveThreshold + 1);
    }
}
