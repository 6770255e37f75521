using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Collection;

/// <summary>A routing beacon.</summary>
/// <param name="Sequence">The sender's count of its beacons.</param>
/// <param name="Parent">The sender's parent.</param>
/// <param name="Cost">The ETX of its path, in tenths.</param>
/// <param name="Pull">Whether it asks the neighbours for their beacons.</param>
internal sealed record Beacon(byte Sequence, SensorId? Parent, int Cost, bool Pull) : Frame;

/// <summary>A reading on its way up.</summary>
/// <param name="Reading">The payload.</param>
/// <param name="Hops">How many sensors have received it.</param>
/// <param name="Cost">The ETX of the sender's path, which must be above the receiver's.</param>
internal sealed record CtpData(Reading Reading, byte Hops, int Cost) : Frame;

/// <summary>
/// The routing engine of CTP (Gnawali et al., SenSys 2009): a distance vector over ETX. Beacons slow down under a
/// Trickle timer, and speed up when a reading reveals a loop, a neighbour has no route, or the cost changes much.
/// </summary>
internal sealed class Ctp : Protocol, IUpwardRoute
{
    private const int BeaconTimer = 0;
    private const int ForwardTimer = 1;

    /// <summary>An IEEE 802.15.4 link this far above the noise loses almost nothing.</summary>
    private const double StrongSnrDb = 4;

    /// <summary>A cost is news once it has moved by so many tenths of a transmission, and by a quarter.</summary>
    private const int SignificantChange = 20;

    /// <summary>After so many parents in a row have failed, the neighbours have probably moved.</summary>
    private const int MaxParentsLost = 2;

    private readonly TrickleTimer _beacons;
    private readonly EtxTable _table;
    private readonly ReadingQueue _queue;
    private readonly SimTime _imin;
    private readonly int _switchMargin;
    private int _advertised = EtxTable.NoRoute;
    private int _parentsLost;
    private bool _owesPull;
    private byte _sequence;

    public Ctp(Sensor sensor, CtpSettings settings)
        : base(sensor)
    {
        _imin = settings.Imin ?? SimTime.Max(SimTime.FromMilliseconds(125), sensor.LongestHop * 4);
        _switchMargin = (int)Math.Round(settings.SwitchEtx * EtxTable.OneTransmission);
        _beacons = new TrickleTimer(sensor, BeaconTimer, new TrickleParameters(_imin, settings.Imax, K: 0));
        _table = new EtxTable(sensor.Id, settings.Neighbours, sensor.FramesCanFade);
        _queue = new ReadingQueue(sensor, this, ForwardTimer, settings.Queue, settings.MaxTransmissions);
    }

    public SensorId? Parent { get; private set; }

    private int Cost
    {
        get
        {
            if (Sensor.IsSource)
                return 0;
            return Parent is { } parent ? _table.CostVia(parent) : EtxTable.NoRoute;
        }
    }

    /// <summary>A sensor that cannot pay for forwarding offers no route, though it may still have one.</summary>
    private int OfferedCost => Sensor.IsAble ? Cost : EtxTable.NoRoute;

    public override void OnBoot() => _beacons.Reset();

    public override void OnReading(Reading reading) => _queue.Originate(reading);

    public override void OnSendCompleted(SendResult result) => _queue.OnSendCompleted(result);

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is Beacon beacon)
            Hear(sender, beacon);
        else if (frame is CtpData data)
            Hear(sender, data);
    }

    public override void OnTimer(int timer)
    {
        if (timer == ForwardTimer)
        {
            _queue.OnTimer();
        }
        else if (_beacons.OnTimer())
        {
            _advertised = OfferedCost;
            bool pull = _owesPull || (Parent is null && !Sensor.IsSource);
            _owesPull = false;
            Sensor.Transmit(new Beacon(_sequence++, Parent, _advertised, pull));
        }
    }

    public Frame CreateFrame(QueuedReading reading) => new CtpData(reading.Reading, reading.Hops, Cost);

    public void OnSent(in SendResult result)
    {
        if (result.Outcome is SendOutcome.Acknowledged or SendOutcome.NoAck)
            _table.CountData(result.Destination!.Value, result.Transmissions, !result.IsGivenUp);
        SensorId? before = Parent;
        ChooseParent();
        _parentsLost = !result.IsGivenUp ? 0 : _parentsLost + (Parent == before ? 0 : 1);
        if (_parentsLost < MaxParentsLost)
            return;

        // The neighbours that answer the pull are those still in range.
        _parentsLost = 0;
        _table.MarkStale();
        _owesPull = true;
        _beacons.Reset();
    }

    private void Hear(SensorId sender, Beacon beacon)
    {
        if (beacon.Pull && OfferedCost < EtxTable.NoRoute)
            _beacons.Reset();
        if (Sensor.IsSource)
            return;
        _table.Hear(sender, beacon, isStrong: Sensor.Signal?.SnrDb >= StrongSnrDb, pinned: Parent);
        ChooseParent();
        _queue.SendNext();
    }

    /// <summary>
    /// Datapath validation: costs must fall along a path. If they do not there may be a loop, so the reading waits
    /// until a beacon has gone out.
    /// </summary>
    private void Hear(SensorId sender, CtpData data)
    {
        _table.MarkChild(sender);
        ChooseParent();
        if (!Sensor.IsSource && data.Cost <= OfferedCost)
        {
            Sensor.Count("inconsistencies");
            _beacons.Reset();
            _queue.Pause(_imin);
        }

        _queue.Receive(data.Reading, data.Hops);
    }

    private void ChooseParent()
    {
        SensorId? best = _table.Best();
        bool isBetter = best is { } candidate && _table.CostVia(candidate) + _switchMargin < Cost;
        if (best != Parent && (isBetter || Cost == EtxTable.NoRoute))
        {
            if (Parent is not null)
                Sensor.Count("parent_changes");
            Parent = best;
        }

        if (Math.Abs(OfferedCost - _advertised) > Math.Max(SignificantChange, Math.Min(OfferedCost, _advertised) / 4))
            _beacons.Reset();
    }
}
