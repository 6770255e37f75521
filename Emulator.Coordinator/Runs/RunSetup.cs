using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Runs;

/// <summary>What to emulate.</summary>
/// <param name="Scenario">A resolved scenario.</param>
/// <param name="Network">Its network.</param>
internal sealed record RunSetup(Scenario Scenario, Network Network)
{
    /// <summary>Each sensor's legs in order of time, if the scenario names a movement file.</summary>
    public IReadOnlyList<IReadOnlyList<Leg>>? Legs { get; init; }

    /// <summary>The time after which <see cref="Legs"/> start again, or null if they happen once.</summary>
    public decimal? MovementPeriodS { get; init; }

    /// <summary>Whether to report every transmission, copy and delivery.</summary>
    public bool Trace { get; init; }

    /// <summary>Whether to report the frames for a capture.</summary>
    public bool Captures { get; init; }

    /// <summary>The sensor whose receptions are captured, or null to capture what is sent.</summary>
    public int? CaptureAt { get; init; }

    public SimTime TraceFrom { get; init; }

    public SimTime TraceUntil { get; init; } = SimTime.Never;

    /// <summary>
    /// The broadcast or interval whose misses to explain, or 0 for all. It takes the place of any trace.
    /// </summary>
    public int? Explains { get; init; }

    public SimTime Lookahead => Scenario.ToRadioConfig(hasWeakLinks: false).Lookahead;

    /// <summary>What the regions must trace for all that.</summary>
    public TraceFilter? TraceFilter =>
        this switch
        {
            { Explains: 0 } => new(TraceScope.Spread, SimTime.Zero, SimTime.Never),
            { Explains: { } only } => new(
                TraceScope.Spread,
                new InjectionSchedule(Scenario).TimeOf(only),
                HistoryRecorder.WatchEnd(Scenario.Traffic, new InjectionSchedule(Scenario).ClosingTimeOf(only)),
                Scenario.Traffic.Collects ? 0 : only
            ),
            { Trace: true } => new(TraceScope.Everything, TraceFrom, TraceUntil),
            { Captures: false } => null,
            { CaptureAt: { } sensor } => new(TraceScope.Receiver, TraceFrom, TraceUntil, sensor),
            _ => new(TraceScope.Transmissions, TraceFrom, TraceUntil),
        };

    /// <summary>Whether to record the course of the run for a report.</summary>
    public bool KeepsTimeline { get; init; }

    /// <summary>How the sensors' actors are scheduled. This changes the speed and not the result.</summary>
    public SensorDispatcher Dispatcher { get; init; } = SensorDispatcher.Inline;

    /// <summary>A virtual time at which to stop as if interrupted, to repeat a run that was.</summary>
    public SimTime InterruptAt { get; init; } = SimTime.Never;

    /// <summary>
    /// For a fault-free twin, the times at which the first run's <see cref="Metrics.CostPeriods"/> begin.
    /// </summary>
    public IReadOnlyList<SimTime> PeriodStarts { get; init; } = [];

    public RunSetup WithoutTwin() =>
        this with
        {
            Scenario = Scenario with { Checks = Scenario.Checks with { Twin = false } },
        };

    /// <summary>Refuses bad traffic, faults, relays or prices before anything starts.</summary>
    public RunSetup Validated()
    {
        TrafficContract.Check(ProtocolCatalog.Describe(Scenario.Protocol), Scenario.Traffic.Demand);
        _ = new OriginSet(Scenario, Network);
        _ = FaultEntry.CreateAll(Scenario, Network);
        StaticRelays.Check(Scenario, Network);
        _ = new PriceList(Scenario).For(Enumerable.Range(0, Network.Count).Max(Network.Model.Range));
        return this;
    }
}
