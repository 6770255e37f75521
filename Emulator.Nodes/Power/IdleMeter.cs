using Emulator.Nodes.Api;

namespace Emulator.Nodes.Power;

/// <summary>
/// The energy that a sensor spends between frames, evaluated lazily so that no sensor needs a periodic tick. Fractions
/// of a quantum are carried over, so the total does not depend on when the meter is read.
/// </summary>
internal sealed class IdleMeter
{
    private const long MicrosecondsPerSecond = 1_000_000;

    private SimTime _paidUntil;
    private long _remainder;

    /// <summary>Quanta a second. Read the meter before changing it.</summary>
    public long Rate { get; set; }

    /// <summary>The energy spent since the last reading, but no more than <paramref name="battery"/>.</summary>
    public Energy Read(SimTime now, Energy battery)
    {
        if (now <= _paidUntil)
            return Energy.Zero;
        (Int128 cost, Int128 fraction) = Int128.DivRem(
            ((Int128)Rate * (now - _paidUntil).Microseconds) + _remainder,
            MicrosecondsPerSecond
        );
        _paidUntil = now;
        _remainder = (long)fraction;
        return new Energy((long)Int128.Min(cost, battery.Quanta));
    }

    /// <summary>What <see cref="Read"/> would return, without advancing the meter.</summary>
    public Energy Peek(SimTime now, Energy battery)
    {
        SimTime paidUntil = _paidUntil;
        long remainder = _remainder;
        Energy cost = Read(now, battery);
        _paidUntil = paidUntil;
        _remainder = remainder;
        return cost;
    }

    /// <summary>Excludes a frame's airtime from idling, since the frame has its own cost.</summary>
    public void SkipAirtime(SimTime airtime) => _paidUntil += airtime;

    /// <summary>The first time at which more than <paramref name="spare"/> will have been spent.</summary>
    public SimTime TimeToExceed(Energy spare)
    {
        if (Rate == 0)
            return SimTime.Never;
        Int128 wait = ((((Int128)spare.Quanta + 1) * MicrosecondsPerSecond) - _remainder + Rate - 1) / Rate;
        return new SimTime((long)Int128.Min(_paidUntil.Microseconds + wait, long.MaxValue));
    }
}
