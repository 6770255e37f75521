using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The listening half of a radio that is not perfect. It loses, delays and repeats copies, and under a real MAC any two
/// signals that overlap here ruin each other, whether or not their senders can hear each other.
/// </summary>
internal sealed class PhyLayer(SensorId self, RadioConfig rules, RadioRng draws, FrameCounters counts)
{
    // Copies on their way up to the protocol, in order, from _taken on. Each has the time at which it is due as its
    // arrival.
    private readonly List<Transmission> _pending = [];
    private int _taken;

    // The copy that is still in the air, and that another signal would ruin.
    private (SensorId Sender, long Counter, int Broadcast, SimTime End) _exposed;
    private SimTime _sendingUntil;

    /// <summary>When the last signal to have begun here ends, for carrier sense.</summary>
    public SimTime ChannelBusyUntil { get; private set; }

    public SimTime NextDue { get; private set; } = SimTime.Never;

    /// <summary>A signal begins. Even one that cannot be received takes the channel.</summary>
    /// <param name="signal">What is sent.</param>
    /// <param name="chance">The link's own chance of delivering a frame.</param>
    /// <param name="conditions">The air's.</param>
    /// <param name="isListening">Whether the sensor and its radio are on.</param>
    public void Arrive(in Transmission signal, double chance, in ChannelConditions conditions, bool isListening)
    {
        SimTime end = signal.Arrival + (rules.Mac == Mac.Ideal ? SimTime.Zero : Ieee802154.Airtime(signal.Bytes));
        bool isClear = signal.Arrival >= ChannelBusyUntil && signal.Arrival >= _sendingUntil;
        Ruin(signal.Arrival);
        ChannelBusyUntil = SimTime.Max(ChannelBusyUntil, end);
        if (!isListening)
            return;

        long link = ((long)signal.Sender.Index << 32) + self.Index;
        if (IsLost(signal, link, chance * (1 - conditions.Loss)))
        {
            counts.For(signal.Broadcast).Lost++;
            return;
        }

        if (!isClear)
        {
            counts.For(signal.Broadcast).Collided++;
            return;
        }

        _exposed = (signal.Sender, signal.Counter, signal.Broadcast, end);
        SimTime due = end + conditions.Delay + Jitter(link, 2 * signal.Counter);
        Enqueue(signal, due);
        if (conditions.Duplication > 0 && draws.Duplication.Uniform(link, signal.Counter) < conditions.Duplication)
            Enqueue(signal, due + rules.Lookahead + Jitter(link, (2 * signal.Counter) + 1));
    }

    /// <summary>Half duplex: the radio turns to sending now, and hears nothing until then.</summary>
    public void Send(SimTime now, SimTime until)
    {
        Ruin(now);
        _sendingUntil = until;
    }

    public Transmission TakeNext()
    {
        Transmission copy = _pending[_taken++];
        if (2 * _taken >= _pending.Count)
        {
            _pending.RemoveRange(0, _taken);
            _taken = 0;
        }

        FindNextDue();
        return copy;
    }

    /// <summary>The radio goes off, and what was on its way is gone.</summary>
    public void Clear()
    {
        _pending.Clear();
        _taken = 0;
        _exposed = default;
        NextDue = SimTime.Never;
    }

    /// <summary>A frame in fragments needs them all.</summary>
    private bool IsLost(in Transmission signal, long link, double chanceOfEach)
    {
        double survival = chanceOfEach;
        for (int more = rules.Fragments ? Ieee802154.FragmentCount(signal.Bytes) - 1 : 0; more > 0; more--)
            survival *= chanceOfEach;
        return survival < 1 && draws.Loss.Uniform(link, signal.Counter) >= survival;
    }

    private void Ruin(SimTime now)
    {
        if (now >= _exposed.End)
            return;
        for (int i = _pending.Count - 1; i >= _taken; i--)
        {
            if (_pending[i].Sender == _exposed.Sender && _pending[i].Counter == _exposed.Counter)
                _pending.RemoveAt(i);
        }

        counts.For(_exposed.Broadcast).Collided++;
        _exposed = default;
        FindNextDue();
    }

    private void Enqueue(in Transmission signal, SimTime due)
    {
        _pending.Add(signal);
        Span<Transmission> pending = CollectionsMarshal.AsSpan(_pending);
        if (due != signal.Arrival)
        {
            pending[^1] = signal with
            {
                Arrival = due,
                Fingerprint = Hashing.Combine(signal.Fingerprint, (ulong)due.Microseconds),
            };
        }

        for (int i = pending.Length - 1; i > _taken && pending[i].Order.CompareTo(pending[i - 1].Order) < 0; i--)
            (pending[i], pending[i - 1]) = (pending[i - 1], pending[i]);
        NextDue = SimTime.Min(NextDue, due);
    }

    private void FindNextDue() => NextDue = _taken < _pending.Count ? _pending[_taken].Arrival : SimTime.Never;

    /// <summary>Any whole number of microseconds from 0 to the limit, each as likely.</summary>
    private SimTime Jitter(long link, long counter) =>
        rules.Jitter == SimTime.Zero
            ? SimTime.Zero
            : new((long)(draws.Jitter.Uniform(link, counter) * (rules.Jitter.Microseconds + 1)));
}
