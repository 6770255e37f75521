using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Metrics;

/// <summary>All the trackers of one run.</summary>
internal sealed class RunMetrics(Scenario scenario, Network network, GroundTruth truth, CostPeriods periods)
{
    private const int MaxProtocolWarnings = 20;

    private readonly SortedDictionary<string, long> _counters = new(StringComparer.Ordinal);
    private readonly SortedSet<string> _protocolWarnings = new(StringComparer.Ordinal);

    /// <summary>Null unless the run collects readings.</summary>
    public ReadingTracker? Readings { get; } = scenario.Traffic.Collects ? new(scenario.Traffic, network) : null;

    public DeliveryTracker Broadcasts => field ??= new(scenario, Readings);

    public AudienceCounter Audiences { get; } = new(network, truth);

    public LifetimeTracker Lifetimes { get; } = new(scenario, network, truth);

    public BackboneTracker Backbones { get; } = new(network);

    public FaultRecoveryTracker Recovery { get; } = new(truth, periods, scenario.Checks.Recovery);

    public CostPeriods Periods => periods;

    public EnergyLedger Ledger { get; } = new(network, scenario.Energy);

    /// <summary>The protocol's own counters.</summary>
    public IReadOnlyDictionary<string, long> Counters => _counters;

    public long ControlSent => Ledger.Frames.Control.Sent;

    /// <summary>The first distinct warnings that the protocol's command has given.</summary>
    public IEnumerable<string> ProtocolWarnings => _protocolWarnings;

    /// <summary>The broadcasts that a sensor got and missed, or how many of its readings arrived and did not.</summary>
    public (int Delivered, int Missed)? DeliveriesOf(int sensor, SensorFinalState? state) =>
        Readings?.Of(sensor) ?? (state is { Delivered: var got } ? (got, Audiences.BroadcastsFor(sensor) - got) : null);

    public void AddProtocolWarning(string message)
    {
        if (_protocolWarnings.Count < MaxProtocolWarnings)
            _protocolWarnings.Add(message);
    }

    /// <summary>
    /// Adds a region's totals since the horizon <paramref name="from"/>. They are sums, so the order of the regions
    /// does not matter.
    /// </summary>
    public void Add(SimTime from, HorizonReport report)
    {
        Ledger.Add(report);
        periods.AddControlFrames(from, report.Control.Sent);
        Broadcasts.Add(report);
        foreach (var (name, amount) in report.Counters)
            _counters[name] = _counters.GetValueOrDefault(name) + amount;
    }

    public void Add(in ClosedBroadcast broadcast)
    {
        Lifetimes.Add(broadcast);
        Recovery.Add(broadcast);
        periods.AddMissedDeliveries(broadcast.Row.Time, broadcast.DeliveriesMissed);
    }
}
