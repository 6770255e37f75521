using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>
/// The part of a backbone protocol that runs only on the source. It calls elections, and chooses the backbone that
/// carries each broadcast. On a lossless radio an election is quick, and broadcasts wait for it. On a lossy radio they
/// keep flowing, over the old backbone or by flooding.
/// </summary>
internal sealed class Initiator(Sensor sensor, JitterQueue queue)
{
    /// <summary>
    /// A rebuild times out after this multiple of the last election's duration, but no sooner than the first election's
    /// timeout divided by this.
    /// </summary>
    private const int TimeoutFactor = 10;

    /// <summary>The longest holdoff, as a multiple of the shortest.</summary>
    private const int MaxHoldoffFactor = 64;

    private readonly Queue<Packet> _backlog = new();

    // Numbers start from the clock, which a crash does not reset, so a rebooted source never reuses one.
    private long _election = sensor.Now.Microseconds;

    // The election whose relays carry the broadcasts.
    private long _activeBackbone = Tagged.Flood;
    private bool _isElecting;
    private bool _isBackboneFailing;
    private int _holdoffFactor;
    private SimTime _timeout;
    private SimTime _calledAt;
    private SimTime _lastDuration;
    private SimTime _lastSentAt;

    /// <summary>The number of the backbone that is in use or being built, counted from 1.</summary>
    public int Build { get; private set; }

    /// <summary>The current backbone, or null from the moment that a rebuild is requested.</summary>
    public BackboneMetrics? Backbone { get; private set; }

    /// <summary>How many broadcasts the current backbone has carried.</summary>
    public long BroadcastsCarried { get; private set; }

    /// <summary>The last beat before the current backbone. A rebuild request that names it is stale.</summary>
    public Beat LastBeatBeforeBackbone { get; private set; }

    public bool CanSend => Backbone is not null || queue.IsLossy;

    /// <summary>Begins an election, or retries one that has timed out, and returns its number.</summary>
    /// <param name="contentionTime">Extra time for a selection rule that waits on purpose.</param>
    public long CallElection(SimTime contentionTime)
    {
        if (_isElecting)
        {
            SimTime elapsed = sensor.Now - _calledAt;
            sensor.Count("election_retries");
            sensor.Record("election-retry", $"election {_election} gave no backbone within {elapsed}");
            if (elapsed >= _timeout)
                _timeout *= 2;
        }
        else
        {
            Build++;
            int hops = queue.Tuning.ElectionTimeout / (Build == 1 ? 1 : TimeoutFactor);
            _timeout = SimTime.Max(queue.HopTime * hops, _lastDuration * TimeoutFactor) + contentionTime;
        }

        if (_isBackboneFailing)
            _activeBackbone = Tagged.Flood;
        _isElecting = true;
        _calledAt = sensor.Now;
        _election++;
        sensor.SetTimer(TimerIds.Election, _timeout);
        sensor.DeclareElection(_election);
        return _election;
    }

    /// <summary>Puts the elected backbone into use, or schedules a retry if one of its relays is exhausted.</summary>
    public void Settle(BackboneMetrics backbone, Beat lastBeat)
    {
        LastBeatBeforeBackbone = lastBeat;
        if (backbone.HasExhaustedRelay)
        {
            sensor.SetTimer(TimerIds.Election, sensor.LongestHop + NextHoldoff(hasHelped: false));
            return;
        }

        Backbone = backbone;
        BroadcastsCarried = 0;
        _activeBackbone = _election;
        _isElecting = false;
        _isBackboneFailing = false;
        _lastDuration = sensor.Now - _calledAt;
        sensor.CancelTimer(TimerIds.Election);
        sensor.DeclareSettled(_election);
    }

    /// <summary>Schedules an election for when the last broadcast has reached everyone and been paid for.</summary>
    /// <param name="isFailing">Whether the backbone is unusable, so that broadcasts are flooded meanwhile.</param>
    public void Rebuild(bool isFailing)
    {
        _isBackboneFailing |= isFailing;
        if (isFailing && _isElecting)
            _activeBackbone = Tagged.Flood;
        if (Backbone is not { } backbone)
            return;
        Backbone = null;
        SimTime crossing = queue.DataHopTime * (backbone.Depth + 1);

        // Another origin's broadcast may not even have come here yet.
        SimTime lastBroadcastEnds =
            sensor.TrafficPattern == TrafficPattern.Broadcast ? sensor.Now + (crossing * 2) : _lastSentAt + crossing;
        SimTime holdoff = NextHoldoff(hasHelped: BroadcastsCarried >= queue.Tuning.ElectionHoldoff);
        sensor.SetTimer(TimerIds.Election, SimTime.Max(lastBroadcastEnds - sensor.Now, holdoff));
    }

    /// <summary>Counts a broadcast that has left the source, whether it began here or not.</summary>
    public void CountBroadcast()
    {
        _lastSentAt = sensor.Now;
        BroadcastsCarried++;
    }

    /// <summary>Schedules an election for a tree of readings, whose intervals count as broadcasts carried.</summary>
    public void RebuildTree()
    {
        SimTime inUse = sensor.Now - _calledAt - _lastDuration;
        BroadcastsCarried = inUse.Microseconds / sensor.TrafficInterval.Microseconds;
        Rebuild(isFailing: false);
    }

    public void Enqueue(Broadcast broadcast) =>
        _backlog.Enqueue(new Packet(broadcast, _activeBackbone, sensor.Now, Hops: 0));

    /// <summary>Drops the waiting broadcasts whose deadline has passed.</summary>
    public void DropExpired()
    {
        while (_backlog.TryPeek(out Packet oldest) && oldest.HasExpired(sensor))
            _backlog.Dequeue();
    }

    /// <summary>Dequeues the oldest waiting broadcast, if it can be sent now.</summary>
    public Packet? TakeNext()
    {
        if (!CanSend || !_backlog.TryDequeue(out Packet next))
            return null;
        CountBroadcast();

        // A backlog is paced: slowly enough for a dying relay's report to get back, and fast enough to shrink.
        if (_backlog.Count > 0)
        {
            SimTime roundTrip = queue.HopTime * (2 * (Backbone!.Value.Depth + 1));
            var halfInterval = new SimTime(sensor.TrafficInterval.Microseconds / 2);
            sensor.SetTimer(TimerIds.Backlog, SimTime.Min(roundTrip, halfInterval));
        }

        return next with
        {
            Backbone = _activeBackbone,
        };
    }

    /// <summary>
    /// Exponential backoff between elections that do not help. It applies only on a lossy radio, where broadcasts go on
    /// during the wait.
    /// </summary>
    private SimTime NextHoldoff(bool hasHelped)
    {
        _holdoffFactor = hasHelped || !queue.IsLossy ? 0 : Math.Clamp(2 * _holdoffFactor, 1, MaxHoldoffFactor);
        return sensor.TrafficInterval * ((long)_holdoffFactor * queue.Tuning.ElectionHoldoff);
    }
}
