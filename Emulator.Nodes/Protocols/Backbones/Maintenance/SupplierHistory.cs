using System.Numerics;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Finds out which relays this sensor depends on, and objects when one of them offers to retire. It depends on a copy
/// if no other came. A relay counts only copies from nearer the source, or two relays could each rely on the other.
/// </summary>
internal sealed class SupplierHistory(RepairContext context)
{
    private readonly Sensor _sensor = context.Sensor;
    private readonly JitterQueue _queue = context.Queue;

    // For broadcast k, at k % History: the relay without whose last copy it would not have come.
    private readonly SensorId?[] _soleSuppliers = new SensorId?[context.Queue.Tuning.History];

    /// <summary>A bit for each recent broadcast that came unasked, the latest lowest.</summary>
    private uint _received;

    // These describe the latest broadcast. A copy is "permanent" unless it is marked as retiring.
    private int _broadcast;
    private int _hops;
    private int _permanentCopies;
    private SensorId? _onlyPermanentSupplier;
    private SensorId? _retiring;
    private SensorId? _previouslyRetiring;

    /// <summary>The retiring relay that this sensor still needs, if any.</summary>
    public SensorId? NeededRelay
    {
        get
        {
            if (_retiring is not { } relay)
                return null;
            if (!_sensor.FramesCanFade)
                return _permanentCopies == 0 ? relay : null;

            // Behind a faint link, a relay may bring few broadcasts and still be the source of all that come.
            int received = BitOperations.PopCount(_received << (32 - _soleSuppliers.Length));
            int enough = Math.Min(context.MissThreshold(_queue.Tuning.KeepDeliveries), received);
            return SoleDeliveries(relay) >= enough ? relay : null;
        }
    }

    public void Hear(SensorId sender, Tagged.Data copy, bool isRelay)
    {
        int number = copy.Broadcast.Number;
        if (number < _broadcast || copy.Flags.HasFlag(CopyFlags.Resent))
            return;
        if (number > _broadcast)
            BeginBroadcast(number, copy.Hops + 1);
        bool isFromDownstream = (copy.Hops, sender.Index).CompareTo((_hops, _sensor.Id.Index)) > 0;
        if (isRelay && isFromDownstream)
            return;

        if (!copy.Flags.HasFlag(CopyFlags.Retiring))
        {
            _permanentCopies++;
            _onlyPermanentSupplier = _permanentCopies == 1 && copy.Flags.HasFlag(CopyFlags.Last) ? sender : null;
        }
        else if (_retiring is not { } other || SoleDeliveries(sender) > SoleDeliveries(other))
        {
            _retiring = sender;
            ScheduleObjection();
        }

        _soleSuppliers[number % _soleSuppliers.Length] = SoleSupplier();
    }

    /// <summary>One objection is enough, unless the last had no effect, as over a one-way link.</summary>
    public void Overhear(Keep keep)
    {
        if (keep.Relay == _retiring && _retiring != _previouslyRetiring)
            _sensor.CancelTimer(TimerIds.Keep);
    }

    private int SoleDeliveries(SensorId relay) => _soleSuppliers.Count(supplier => supplier == relay);

    private SensorId? SoleSupplier()
    {
        if (_permanentCopies == 0)
            return _retiring;
        return _retiring is null ? _onlyPermanentSupplier : null;
    }

    /// <summary>The sensor waits for the other copies, and must object before the next broadcast comes.</summary>
    private void ScheduleObjection()
    {
        var limit = new SimTime(_sensor.TrafficInterval.Microseconds / 3);
        SimTime wait = SimTime.Min(_queue.DataHopTime * 4, limit);
        _sensor.SetTimer(TimerIds.Keep, wait + _queue.RandomDelay(SimTime.Min(context.AnswerWindow * 4, limit)));
    }

    private void BeginBroadcast(int number, int hops)
    {
        int history = _soleSuppliers.Length;
        for (int skipped = Math.Max(_broadcast + 1, number - history + 1); skipped <= number; skipped++)
            _soleSuppliers[skipped % history] = null;
        int advance = number - _broadcast;
        _received = (advance < 32 ? _received << advance : 0) | 1;
        _broadcast = number;
        _hops = hops;
        _permanentCopies = 0;
        _onlyPermanentSupplier = null;
        _previouslyRetiring = _retiring;
        _retiring = null;
    }
}
