using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.External;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Regions;

/// <summary>The state that a region's sensors share. A sensor may touch it only during its own step.</summary>
internal sealed class RegionState(RegionPlan plan)
{
    private SimTime _maxFaultDelay;
    private (string Purpose, CounterRng Rng)? _lastRng;

    public RegionPlan Plan { get; } = plan;

    public RunConfig Config { get; } = plan.Config;

    public SimTime Lookahead { get; } = plan.Config.Radio.Lookahead;

    public SimTime MaxHopDelay { get; } = plan.Config.Radio.MaxHopDelay;

    public PhyConfig PhyConfig { get; } = plan.Config.Radio.Phy;

    public long MaxFramesPerWindow { get; } =
        ProtocolContract.MaxFramesPerWindow(plan.Config.Radio.Lookahead, plan.Config.Interval);

    public RadioRng Rng { get; } = new(plan.Config.Seed);

    public PhyContext Phy => field ??= new PhyContext(PhyConfig, Rng, Report.Counters, Plan.Sensors.Length, Tracer);

    public ChannelConditions Conditions
    {
        get;
        set
        {
            field = value;
            _maxFaultDelay = SimTime.Max(_maxFaultDelay, value.Delay);
        }
    }

    /// <summary>
    /// A bound on the time between two copies of one unicast. It is generous, because the ACKs that a sender owes
    /// restart its backoff.
    /// </summary>
    public SimTime MaxRetrySpan => (MaxHopDelay * 100) + _maxFaultDelay;

    /// <summary>The faults that hit sensors at the last horizon, by slot.</summary>
    public ILookup<int, SensorFault> Faults { get; set; } = Array.Empty<SensorFault>().ToLookup(_ => 0);

    /// <summary>Null unless the protocol is a command.</summary>
    public CommandSession? Command { get; set; }

    /// <summary>Whether the sensor whose step is running has to wait for the command.</summary>
    public bool IsSuspended
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Command is { Next.IsSuspended: true };
    }

    /// <summary>By slot. It is made only if the protocol is a command.</summary>
    public Suspension[] Suspensions => field ??= new Suspension[Plan.Sensors.Length];

    /// <summary>The readings that are due before the next horizon, by slot.</summary>
    public ILookup<int, Reading> Readings { get; set; } = Array.Empty<Reading>().ToLookup(_ => 0);

    /// <summary>Null unless the run is traced.</summary>
    public FrameTracer? Tracer { get; } = plan.Config.Trace is { } filter ? new FrameTracer(filter) : null;

    /// <summary>Whether copies that arrive in this window may be traced.</summary>
    public bool TracesCopies { get; set; }

    public RadioMedium Medium { get; } = new(plan.Links);

    public Inboxes Inboxes { get; } = new(plan.Sensors.Length, keepsLinks: !plan.Config.Radio.IsPerfect);

    public WakeupQueue Wakeups { get; } = new(plan.Sensors.Length);

    public SampleTable Samples { get; } = new(plan.Sensors);

    /// <summary>Null where a first bit can cause an event in its own window, and off the fast path.</summary>
    public IdleReceivers? IdleReceivers { get; } =
        plan is { Dispatcher: SensorDispatcher.Inline, Config.Radio.Phy: { UsesAirtime: true, SendsTrains: false } }
        && plan.Config.Protocol is not CommandSettings
            ? new IdleReceivers(plan.Sensors.Length)
            : null;

    public FrameMeter Meter { get; } = new(plan.Config.PayloadBytes, plan.Config.Radio.BytesOnAir);

    public RegionReportBuilder Report { get; } = new(plan.Config, plan.Sensors.Length);

    /// <summary>A protocol's random numbers. The last purpose is cached, which saves hashing its name.</summary>
    public CounterRng RngFor(string purpose)
    {
        if (_lastRng is null || _lastRng.Value.Purpose != purpose)
            _lastRng = (purpose, CounterRng.ForProtocol(Config.Seed, purpose));
        return _lastRng.Value.Rng;
    }
}
