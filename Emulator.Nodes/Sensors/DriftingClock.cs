using Emulator.Nodes.Api;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// The local clock of a sensor that a fault has made fast or slow. The offset that it builds up remains after the
/// fault.
/// </summary>
internal sealed class DriftingClock
{
    public const long Billion = 1_000_000_000;

    private SimTime _trueAtChange;
    private SimTime _localAtChange;
    private long _rate = Billion;

    public void SetDrift(SimTime now, long partsPerBillion)
    {
        _localAtChange = ToLocal(now);
        _trueAtChange = now;
        _rate = Billion + partsPerBillion;
    }

    public SimTime ToLocal(SimTime now) =>
        _localAtChange + new SimTime((long)((Int128)(now - _trueAtChange).Microseconds * _rate / Billion));

    /// <summary>The first true time at which this clock shows that local time or later.</summary>
    public SimTime ToTrue(SimTime local) =>
        local == SimTime.Never
            ? local
            : new SimTime(
                (long)
                    Int128.Min(
                        _trueAtChange.Microseconds
                            + ((((Int128)(local - _localAtChange).Microseconds * Billion) + _rate - 1) / _rate),
                        long.MaxValue
                    )
            );
}
