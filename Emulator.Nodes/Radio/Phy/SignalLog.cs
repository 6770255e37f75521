using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The signals that have lately reached one receiver. Interference is worked out from it only when a frame ends or the
/// MAC senses the channel, so the end of a signal is not an event.
/// </summary>
internal struct SignalLog()
{
    private Signal[] _signals = [];
    private int _count;

    /// <summary>The start of the frame that is being received. The signals that overlap it are kept.</summary>
    public SimTime LockStart { get; set; } = SimTime.Never;

    private readonly Span<Signal> Signals => _signals.AsSpan(0, _count);

    /// <summary>Adds a signal, and forgets those that had ended by <paramref name="keepFrom"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Signal signal, SimTime keepFrom)
    {
        Signal[] signals = _signals;
        keepFrom = SimTime.Min(keepFrom, LockStart);
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            if (signals[i].End > keepFrom)
                signals[kept++] = signals[i];
        }

        if (kept == signals.Length)
            Array.Resize(ref _signals, Math.Max(4, 2 * kept));
        _signals[kept] = signal;
        _count = kept + 1;
    }

    /// <summary>Ends a sender's signal early.</summary>
    public readonly void Truncate(SensorId sender, SimTime end)
    {
        foreach (ref Signal signal in Signals)
        {
            if (signal.Sender == sender && signal.Start <= end && signal.End > end)
                signal = signal with { End = end };
        }
    }

    /// <summary>Whether a signal of that sender lasts from the start of the lock to that time.</summary>
    public readonly bool Covers(SensorId sender, SimTime until)
    {
        foreach (ref readonly Signal signal in Signals)
        {
            if (signal.Sender == sender && signal.Start <= LockStart && signal.End >= until)
                return true;
        }

        return false;
    }

    public readonly long PowerAt(SimTime time) => ChunkFrom(time).Power;

    /// <summary>The highest summed power from one time up to but not including another.</summary>
    public readonly long PeakPower(SimTime from, SimTime until)
    {
        long peak = 0;
        from = SimTime.Max(from, SimTime.Zero);
        while (from < until)
        {
            (long power, from) = ChunkFrom(from);
            peak = Math.Max(peak, power);
        }

        return peak;
    }

    /// <summary>Whether a signal that a receiver could lock on to has lasted beyond that time.</summary>
    public readonly bool HasCarrierAfter(SimTime time)
    {
        foreach (ref readonly Signal signal in Signals)
        {
            if (signal.IsCarrier && signal.End > time)
                return true;
        }

        return false;
    }

    /// <summary>Who else sent the strongest signal from one time up to and including another.</summary>
    public readonly SensorId? StrongestBesides(SensorId sender, SimTime from, SimTime until)
    {
        Signal? strongest = null;
        foreach (ref readonly Signal signal in Signals)
        {
            if (signal.Sender == sender || signal.End <= from || signal.Start > until)
                continue;

            // The order of the log depends on the windows, so it must not break a tie.
            if (Rank(signal).CompareTo(Rank(strongest ?? signal)) >= 0)
                strongest = signal;
        }

        return strongest?.Sender;

        static (long, int) Rank(in Signal signal) => (signal.Power, -signal.Sender.Index);
    }

    /// <summary>The probability that one of the signals has no bit error between two times.</summary>
    public readonly double Survival(ErrorModel model, long signal, long noise, SimTime from, SimTime until)
    {
        double hazard = 0;
        while (from < until)
        {
            (long power, SimTime change) = ChunkFrom(from);
            hazard += model.Hazard(signal, noise, power - signal, SimTime.Min(change, until) - from);
            from = change;
        }

        return ErrorModel.Survival(hazard);
    }

    /// <summary>The summed power at a time, and when a signal next starts or ends.</summary>
    private readonly (long Power, SimTime End) ChunkFrom(SimTime time)
    {
        long power = 0;
        ulong wait = (ulong)(SimTime.Never - time).Microseconds - 1;

        // This is branchless, because which signals overlap cannot be predicted. A time that has passed wraps round.
        foreach (ref readonly Signal signal in Signals)
        {
            long toStart = signal.Start.Microseconds - time.Microseconds - 1;
            long toEnd = signal.End.Microseconds - time.Microseconds - 1;
            power = Math.Min(power + (signal.Power & ((toStart & ~toEnd) >> 63)), long.MaxValue / 2);
            wait = Math.Min(wait, Math.Min((ulong)toStart, (ulong)toEnd));
        }

        return (power, time + new SimTime((long)wait + 1));
    }

    /// <param name="Start">When its first bit arrives.</param>
    /// <param name="End">When its last bit has arrived.</param>
    /// <param name="Power">Its received power.</param>
    /// <param name="Sender">Who sends it.</param>
    /// <param name="IsCarrier">Whether the receiver could lock on to it, were it alone.</param>
    internal readonly record struct Signal(SimTime Start, SimTime End, long Power, SensorId Sender, bool IsCarrier);
}
