using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The timing of low-power listening, after ContikiMAC. A receiver checks the channel once an interval, and a sender
/// repeats its frame for long enough to meet every check. Those copies are a train.
/// </summary>
internal static class LowPowerListening
{
    /// <summary>The silence between two copies, in which the sender listens for an ACK.</summary>
    public static SimTime Gap => new(400);

    /// <summary>The longest that a sensor which has found the channel busy waits for a copy to begin.</summary>
    public static SimTime MaxListen => new(12_500);

    private static SimTime Sample => new(122);

    private static SimTime SamplePause => new(500);

    /// <summary>The share of idle time for which the radio is on. It starts up anew for each of two samples.</summary>
    public static double IdleShare(SimTime interval) =>
        2.0 * (Ieee802154.Turnaround + Sample).Microseconds / interval.Microseconds;

    /// <summary>The time from the start of one copy to the start of the next.</summary>
    public static SimTime Period(int bytes) => Ieee802154.Airtime(bytes) + Gap;

    /// <summary>Enough copies to last an interval and two checks, and for one to begin after the interval.</summary>
    public static int Copies(int bytes, SimTime interval)
    {
        long period = Period(bytes).Microseconds;
        long length = interval.Microseconds + Math.Max(period, ((Sample + SamplePause) * 4).Microseconds);
        return (int)((length + period - 1) / period);
    }

    public static SimTime TrainLength(int bytes, SimTime interval) => (Period(bytes) * Copies(bytes, interval)) - Gap;

    /// <summary>The first of the times <c>first + k * period</c> that is not before <paramref name="time"/>.</summary>
    public static SimTime NextInSeries(SimTime first, SimTime period, SimTime time) =>
        time <= first ? first : first + (period * ((((time - first).Microseconds - 1) / period.Microseconds) + 1));
}
