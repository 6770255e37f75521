using System.Numerics;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Finds out which relays this sensor depends on, and objects when one of them offers to retire. It depends on a copy
/// if no other came. A relay counts only copies from nearer the source, or two relays could each rely on the other.
/// </summary>
internal sealed class SupplierHistory(Sensor sensor, JitterQueue queue, int enoughDeliveries)
{
    // For broadcast k, at k % History: the relay without whose last copy it would not have come.
    private readonly SensorId?[] _soleSuppliers = new SensorId?[queue.Tuning.History];

    /// <summary>A bit for each recent broadcast that came unasked, the latest lowest.</summary>
    private uint _received;
    private int _broadcast;
    private int _hops;
    private int _permanentCopies;
    private SensorId? _first;
    private SensorId? _retiring;
    private SensorId? _retiringBefore;

    /// <summary>The retiring relay that this sensor still needs, if any.</summary>
    public SensorId? NeededRelay
    {
        get
        {
            int deliveries = _soleSuppliers.Count(relay => relay is not null && relay == _retiring);

            // Behind a faint link, a relay may bring few broadcasts and still all that come.
            int received = BitOperations.PopCount(_received << (32 - _soleSuppliers.Length));
            bool isNeeded = sensor.FramesCanFade
                ? deliveries >= Math.Min(enoughDeliveries, received)
                : _permanentCopies == 0;
            return isNeeded ? _retiring : null;
        }
    }

    public void Hear(SensorId sender, Tagged.Data copy, bool isRelay)
    {
        int number = copy.Broadcast.Number;
        if (number < _broadcast || copy.Flags.HasFlag(CopyFlags.Resent))
            return;
        if (number > _broadcast)
            Begin(number, copy.Hops + 1);
        if (isRelay && (copy.Hops, sender.Index).CompareTo((_hops, sensor.Id.Index)) > 0)
            return;
        if (!copy.Flags.HasFlag(CopyFlags.Retiring))
        {
            _first = ++_permanentCopies == 1 && copy.Flags.HasFlag(CopyFlags.Last) ? sender : null;
        }
        else if (_retiring is null || Deliveries(sender) > Deliveries(_retiring))
        {
            _retiring = sender;

            // It waits for the other copies, and must object before the next broadcast comes.
            SimTime wait = SimTime.Min(queue.DataHopTime * 4, new SimTime(sensor.TrafficInterval.Microseconds / 3));
            sensor.SetTimer(
                TimerIds.Keep,
                wait
                    + queue.RandomDelay(
                        SimTime.Min(
                            LocalRepair.AnswerWindow(queue) * 4,
                            new SimTime(sensor.TrafficInterval.Microseconds / 3)
                        )
                    )
            );
        }

        _soleSuppliers[number % _soleSuppliers.Length] =
            _permanentCopies == 0 ? _retiring
            : _retiring is null ? _first
            : null;
    }

    /// <summary>One objection is enough, unless the last has had no effect: its sender's link may go one way.</summary>
    public void Hear(Keep keep)
    {
        if (keep.Relay == _retiring && _retiring != _retiringBefore)
            sensor.CancelTimer(TimerIds.Keep);
    }

    private int Deliveries(SensorId? relay) => _soleSuppliers.Count(soleSuppliers => soleSuppliers == relay);

    private void Begin(int number, int hops)
    {
        for (int skipped = Math.Max(_broadcast + 1, number - _soleSuppliers.Length + 1); skipped <= number; skipped++)
            _soleSuppliers[skipped % _soleSuppliers.Length] = null;
        _received = (number - _broadcast < 32 ? _received << (number - _broadcast) : 0) | 1;
        _broadcast = number;
        _hops = hops;
        _permanentCopies = 0;
        _first = null;
        _retiringBefore = _retiring;
        _retiring = null;
    }
}
