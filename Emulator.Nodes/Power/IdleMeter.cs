using Emulator.Nodes.Api;

namespace Emulator.Nodes.Power;

/// <summary>
/// What a sensor spends between frames. It is read only when something happens and can say when a battery will run out,
/// so no sensor is ever ticked. Fractions of a quantum are carried over, so the total does not depend on when it is
/// read.
/// </summary>
internal sealed class IdleMeter
{
    private const long MicrosecondsPerSecond = 1_000_000;

    private SimTime _paidUntil;
    private long _remainder;

    /// <summary>Quanta a second. Read the meter before changing it.</summary>
    public long Rate { get; set; }

    /// <summary>What is owed since the last reading, but no more than <paramref name="battery"/>.</summary>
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

    /// <summary>What <see cref="Read"/> would return, which stays owed.</summary>
    public Energy Peek(SimTime now, Energy battery)
    {
        SimTime paidUntil = _paidUntil;
        long remainder = _remainder;
        Energy cost = Read(now, battery);
        _paidUntil = paidUntil;
        _remainder = remainder;
        return cost;
    }

    /// <summary>A frame has been paid for at its own rate, so that much time is not idle.</summary>
    public void SkipAirtime(SimTime airtime) => _paidUntil += airtime;

    /// <summary>When more than <paramref name="spare"/> will be owed.</summary>
    public SimTime TimeToExceed(Energy spare)
    {
        if (Rate == 0)
            return SimTime.Never;
        Int128 wait = ((((Int128)spare.Quanta + 1) * MicrosecondsPerSecond) - _remainder + Rate - 1) / Rate;
        return new SimTime((long)Int128.Min(_paidUntil.Microseconds + wait, long.MaxValue));
    }
}
