using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Collection;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>A reading on its way up the tree of that election.</summary>
internal sealed record TreeData(Reading Reading, byte Hops, long Tree) : Frame;

/// <summary>Asks the source for a new tree. It is flooded, as the present one may be broken.</summary>
internal sealed record TreeDue : Frame;

/// <summary>
/// Collection over an elected backbone: each sensor sends readings to the parent that the election gave it. A sensor
/// asks for a new election if it has no parent, its parent stops acknowledging, or it is a relay and runs low.
/// </summary>
internal sealed class TreeCollector : IUpwardRoute
{
    /// <summary>A sensor asks once an interval so many times, and then ever more rarely.</summary>
    private const int PromptRequests = 8;

    private const int MaxBackoffDoublings = 6;

    private readonly Sensor _sensor;
    private readonly JitterQueue _queue;
    private readonly ElectionParticipant _participant;
    private readonly decimal? _threshold;
    private readonly ReadingQueue _readings;

    private Role? _role;
    private Role? _nextRole;
    private long _newestTree;
    private SimTime _joinedAt;
    private (SimTime Time, Energy Battery) _elected;
    private int _unacknowledged;
    private int _requests;
    private SimTime _nextRequestAt;
    private SimTime _nextFloodAt;

    /// <param name="sensor">Its owner.</param>
    /// <param name="queue">Sends its control frames.</param>
    /// <param name="participant">The sensor's part in elections.</param>
    /// <param name="threshold">The protocol's <c>threshold</c>, or null if it never elects again.</param>
    public TreeCollector(Sensor sensor, JitterQueue queue, ElectionParticipant participant, decimal? threshold)
    {
        _sensor = sensor;
        _queue = queue;
        _participant = participant;
        _threshold = threshold;
        _readings = new ReadingQueue(
            sensor,
            this,
            TimerIds.Readings,
            ReadingQueue.DefaultCapacity,
            ReadingQueue.DefaultTransmissions
        );
    }

    public SensorId? Parent => _role?.Parent;

    /// <summary>An election that the source has settled without this sensor may never finish here.</summary>
    private bool IsElecting =>
        !_participant.HasFinished
        && _sensor.Now - _joinedAt < SimTime.Max(_sensor.TrafficInterval, _queue.HopTime * 1000);

    /// <summary>
    /// So many transmissions with no ACK mean that the parent is gone, and the reading is not yet dropped.
    /// </summary>
    private int MaxUnacknowledged => _queue.IsLossy ? ReadingQueue.DefaultTransmissions - 4 : 12;

    /// <summary>
    /// MEBS's two rules. Readings load the relays unevenly, so the threshold applies to each relay's own battery.
    /// </summary>
    private bool IsRunningLow
    {
        get
        {
            if (_role is not { IsRelay: true })
                return false;
            Energy request = _sensor.CostToTransmit(FrameClass.Control, _sensor.DataFrameBytes);
            bool isUnderThreshold =
                _sensor.Battery.Quanta < _threshold * _elected.Battery.Quanta
                && _sensor.Now - _elected.Time >= _sensor.TrafficInterval;
            return isUnderThreshold || _sensor.Battery < Role.RelayCostOf(_sensor, copies: 1) + request;
        }
    }

    public void OnElection() => _joinedAt = _sensor.Now;

    /// <summary>
    /// The old parent serves until the new tree is complete, because a mixture of two trees can loop.
    /// </summary>
    public void OnElected(Role role)
    {
        _nextRole = role.Parent is null ? null : role;
        if (_role is null || role.Election <= _newestTree)
            TakeNextRole();
    }

    /// <summary>Called on learning that the tree of this election is in use.</summary>
    public void UseTree(long election)
    {
        _newestTree = Math.Max(_newestTree, election);
        if (_nextRole?.Election <= election)
            TakeNextRole();
    }

    public void Originate(Reading reading)
    {
        _readings.Originate(reading);
        RequestParentIfNone();
    }

    public void Hear(Frame frame)
    {
        if (frame is TreeDue)
            Flood();
        if (frame is not TreeData data)
            return;
        UseTree(data.Tree);
        _readings.Receive(data.Reading, data.Hops);
        RequestParentIfNone();
    }

    public void OnTimer() => _readings.OnTimer();

    public void OnSendCompleted(in SendResult result) => _readings.OnSendCompleted(result);

    public Frame CreateFrame(QueuedReading reading) => new TreeData(reading.Reading, reading.Hops, _role!.Election);

    public void OnSent(in SendResult result)
    {
        if (!result.IsGivenUp)
        {
            _unacknowledged = 0;
            _requests = 0;
        }
        else if (result.Outcome == SendOutcome.NoAck && result.Destination == Parent)
        {
            _unacknowledged += result.Transmissions;
        }

        if (_unacknowledged >= MaxUnacknowledged)
            GiveUpParent();
        else if (IsRunningLow)
            Flood();
    }

    private void GiveUpParent()
    {
        _unacknowledged = 0;
        if (_nextRole is not null)
            TakeNextRole();
        else if (TryRequest() || IsElecting)
            _readings.Pause(new SimTime(_sensor.TrafficInterval.Microseconds / 4));
    }

    private void RequestParentIfNone()
    {
        if (Parent is null && !_sensor.IsSource)
            TryRequest();
    }

    private bool TryRequest()
    {
        if (_threshold is null || _sensor.Now < _nextRequestAt)
            return false;
        int doublings = Math.Clamp(++_requests - PromptRequests, 0, MaxBackoffDoublings);
        _nextRequestAt = _sensor.Now + new SimTime((_sensor.TrafficInterval.Microseconds * 3 / 4) << doublings);
        Flood();
        return true;
    }

    /// <summary>A request says nothing but that it is one, so a recent one serves for any other.</summary>
    private void Flood()
    {
        if (_threshold is null || _sensor.IsSource || IsElecting || _sensor.Now < _nextFloodAt)
            return;
        _nextFloodAt =
            _sensor.Now + SimTime.Max(new SimTime(_sensor.TrafficInterval.Microseconds / 2), _queue.HopTime * 50);
        _queue.Send(new TreeDue(), copies: _sensor.FramesCanFade ? 2 : 1);
    }

    private void TakeNextRole()
    {
        if (_nextRole is null)
            return;
        _role = _nextRole;
        _nextRole = null;
        _elected = (_sensor.Now, _sensor.Battery);
        _unacknowledged = 0;
        _nextFloodAt = SimTime.Zero;
        _readings.OnTimer();
    }
}
