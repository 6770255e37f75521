using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>What has happened since one fault began.</summary>
internal sealed class FaultRecord(Fault fault, long controlSentAtStart)
{
    private readonly HashSet<int> _everCutOff = [];

    /// <summary>The open broadcasts that were injected while the fault kept sensors cut off.</summary>
    private readonly HashSet<int> _openBroadcastsCutOff = [];
    private int _broadcastsCutOff;
    private SimTime? _recoveredAt;
    private int _broadcastsMissed;
    private bool _hasMissedLast;
    private SimTime _longestOutage;

    /// <summary>
    /// Set by the first broadcast after <see cref="LastChange"/> that reaches every expected receiver.
    /// </summary>
    private long? _controlFrames;

    public Fault Fault => fault;

    /// <summary>The fault's end, or its start if it has no end.</summary>
    public SimTime LastChange => fault.End == SimTime.Never ? fault.Start : fault.End;

    /// <summary>Whether it changes sensors until the run ends, so that the network never gets to recover.</summary>
    public bool IsEndless => fault.HasTransitions && fault.End == SimTime.Never;

    /// <summary>Whether it harms frames until the run ends, and so shares in every later cost.</summary>
    public bool ImpairsForGood =>
        fault is { Kind: "loss" or "delay" or "duplicate" or "mute" or "clock" } && fault.End == SimTime.Never;

    /// <summary>Whether no further broadcast can change its metrics, unless it cuts sensors off again.</summary>
    public bool HasRecovered =>
        _recoveredAt is not null && _controlFrames is not null && CutOff.Count + _openBroadcastsCutOff.Count == 0;

    /// <summary>The sensors that it keeps cut off from the source at present.</summary>
    public HashSet<int> CutOff { get; } = [];

    public IReadOnlyCollection<int> EverCutOff => _everCutOff;

    public long DeliveriesMissed { get; set; }

    public void AddCutOff(IReadOnlyList<int> sensors)
    {
        CutOff.UnionWith(sensors);
        _everCutOff.UnionWith(sensors);
    }

    public void Inject(int broadcast)
    {
        if (CutOff.Count == 0)
            return;
        _openBroadcastsCutOff.Add(broadcast);
        _broadcastsCutOff++;
    }

    /// <summary>
    /// Takes in a broadcast injected since the fault began. Returns whether its misses count for this fault.
    /// </summary>
    public bool Add(in ClosedBroadcast broadcast)
    {
        BroadcastRow row = broadcast.Row;
        bool reachedAllExpected = broadcast.Missed.Count == 0 && broadcast.Injection.ExpectedReceivers.Count > 0;
        if (_controlFrames is null)
            TrackOutage(broadcast, reachedAllExpected);

        bool wasCutOff = _openBroadcastsCutOff.Remove(row.Number);
        if (reachedAllExpected && !wasCutOff && row.Time >= LastChange && !IsEndless)
            _recoveredAt ??= row.Time + row.Latency;
        return _recoveredAt is null || wasCutOff;
    }

    /// <param name="controlSent">The control frames of the entire run.</param>
    public RecoveryMetrics Metrics(long controlSent) =>
        new(
            fault.Number,
            TimeS: _controlFrames is null ? null : _longestOutage.Seconds,
            _broadcastsMissed,
            ControlFrames: _controlFrames ?? controlSent - controlSentAtStart
        )
        {
            Occurrence = fault.Occurrence,
            RecoveredAtS = _recoveredAt?.Seconds,
            SensorsCutOff = _everCutOff.Count,
            BroadcastsCutOff = _broadcastsCutOff,
            DeliveriesMissed = DeliveriesMissed,
        };

    /// <summary>
    /// Computes <c>time_s</c>, <c>broadcasts_missed</c> and <c>control_frames</c>, which ignore sensors that are cut
    /// off.
    /// </summary>
    private void TrackOutage(in ClosedBroadcast broadcast, bool reachedAllExpected)
    {
        if (!reachedAllExpected)
        {
            _broadcastsMissed++;
            _hasMissedLast = true;
            return;
        }

        SimTime time = SimTime.Max(broadcast.Row.Time, fault.Start);
        if (_hasMissedLast)
            _longestOutage = SimTime.Max(_longestOutage, time - (fault.End <= time ? fault.End : fault.Start));
        _hasMissedLast = false;
        if (broadcast.Row.Time >= LastChange && !IsEndless)
            _controlFrames = broadcast.Injection.ControlSent - controlSentAtStart;
    }
}
