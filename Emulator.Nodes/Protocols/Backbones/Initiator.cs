using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>
/// The source's own duties: it calls elections, and says which backbone carries each broadcast. On a lossless radio an
/// election is quick, and broadcasts wait for it. On a lossy one they keep flowing, by the old backbone or by flooding.
/// </summary>
internal sealed class Initiator(Sensor sensor, JitterQueue queue)
{
    /// <summary>
    /// A later election gets so many times as long as the last took, and this share of the first's timeout.
    /// </summary>
    private const int TimeoutFactor = 10;

    /// <summary>The longest holdoff, as a multiple of the shortest.</summary>
    private const int MaxHoldoffs = 64;

    private readonly Queue<Packet> _waiting = new();

    // From the clock, which a crash does not reset, so that a source that has rebooted never uses a number again.
    private long _election = sensor.Now.Microseconds;
    private long _activeBackbone = Tagged.Flood;
    private bool _isElecting;
    private bool _isBackboneFailing;
    private int _holdoffs;
    private SimTime _timeout;
    private SimTime _calledAt;
    private SimTime _lastDuration;
    private SimTime _lastSent;

    /// <summary>Which backbone is standing or being built, counted from 1.</summary>
    public int Build { get; private set; }

    /// <summary>The standing backbone, or null from the moment that another is wanted.</summary>
    public BackboneMetrics? Backbone { get; private set; }

    /// <summary>How many broadcasts that backbone has carried.</summary>
    public long BroadcastsCarried { get; private set; }

    /// <summary>The last beat of the backbones before the present one. A complaint about that is stale.</summary>
    public Beat LastBeatBeforeBackbone { get; private set; }

    public bool CanSend => Backbone is not null || queue.IsLossy;

    /// <summary>Returns the new election's number.</summary>
    /// <param name="contentionTime">How much longer than its frames need an election may take.</param>
    public long CallElection(SimTime contentionTime)
    {
        if (_isElecting)
        {
            sensor.Count("election_retries");
            sensor.Record("election-retry", $"election {_election} gave no backbone within {sensor.Now - _calledAt}");
            _timeout *= sensor.Now - _calledAt < _timeout ? 1 : 2;
        }
        else
        {
            int hops = queue.Tuning.ElectionTimeout / (++Build == 1 ? 1 : TimeoutFactor);
            _timeout = SimTime.Max(queue.HopTime * hops, _lastDuration * TimeoutFactor) + contentionTime;
        }

        _activeBackbone = _isBackboneFailing ? Tagged.Flood : _activeBackbone;
        _isElecting = true;
        _calledAt = sensor.Now;
        sensor.SetTimer(TimerIds.Election, _timeout);
        sensor.DeclareElection(++_election);
        return _election;
    }

    public void Settle(BackboneMetrics backbone, Beat last)
    {
        LastBeatBeforeBackbone = last;
        if (backbone.HasSpentRelay)
        {
            sensor.SetTimer(TimerIds.Election, sensor.LongestHop + Holdoff(hasHelped: false));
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

    /// <summary>Calls an election once the last broadcast has cost everyone what it will.</summary>
    /// <param name="isFailing">
    /// Whether the backbone cannot go on, so that broadcasts are flooded in the election.
    /// </param>
    public void Rebuild(bool isFailing)
    {
        _isBackboneFailing |= isFailing;
        _activeBackbone = isFailing && _isElecting ? Tagged.Flood : _activeBackbone;
        if (Backbone is not { } backbone)
            return;
        Backbone = null;
        SimTime quiet = _lastSent + (queue.DataHopTime * (backbone.Depth + 1));
        SimTime holdoff = Holdoff(hasHelped: BroadcastsCarried >= queue.Tuning.ElectionHoldoff);
        sensor.SetTimer(TimerIds.Election, SimTime.Max(quiet - sensor.Now, holdoff));
    }

    public void Enqueue(Broadcast broadcast) =>
        _waiting.Enqueue(new Packet(broadcast, _activeBackbone, sensor.Now, Hops: 0));

    /// <summary>Drops the waiting broadcasts whose deadline has passed.</summary>
    public void DropExpired()
    {
        while (_waiting.TryPeek(out Packet oldest) && oldest.HasExpired(sensor))
            _waiting.Dequeue();
    }

    /// <summary>The oldest waiting broadcast, if it can be sent now.</summary>
    public Packet? TakeNext()
    {
        if (!CanSend || !_waiting.TryDequeue(out Packet next))
            return null;
        _lastSent = sensor.Now;
        BroadcastsCarried++;

        // A backlog goes slowly enough for a dying relay's report to get back, and fast enough to shrink.
        if (_waiting.Count > 0)
        {
            SimTime roundTrip = queue.HopTime * (2 * (Backbone!.Value.Depth + 1));
            sensor.SetTimer(
                TimerIds.Backlog,
                SimTime.Min(roundTrip, new SimTime(sensor.TrafficInterval.Microseconds / 2))
            );
        }

        return next with
        {
            Backbone = _activeBackbone,
        };
    }

    /// <summary>
    /// Exponential backoff between elections that do not help, where broadcasts can go on without them.
    /// </summary>
    private SimTime Holdoff(bool hasHelped)
    {
        _holdoffs = hasHelped || !queue.IsLossy ? 0 : Math.Clamp(2 * _holdoffs, 1, MaxHoldoffs);
        return sensor.TrafficInterval * ((long)_holdoffs * queue.Tuning.ElectionHoldoff);
    }
}
