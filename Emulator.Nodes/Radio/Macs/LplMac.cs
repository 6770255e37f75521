using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>
/// CSMA for low-power listening. A busy channel stays busy for about a check interval, so that is the unit of backoff,
/// as in Contiki. <see cref="LplPhy"/> does the sleeping.
/// </summary>
internal sealed class LplMac(SensorId self, PhyConfig config, RadioRng rng) : QueuedMac(config)
{
    private const int MaxBackoffExponent = 3;
    private const int MaxBackoffs = 5;

    private int _backoffs;
    private long _rngCounter;

    public static MacModel Model { get; } =
        new(UsesAirtime: true, MaxAccessDelay, (id, config, rng) => new LplMac(id, config, rng));

    protected override void BeginAccess(SimTime radioFreeAt)
    {
        _backoffs = 0;

        // A retry first waits for the train of a hidden sender to pass.
        BackOff(radioFreeAt, Window(Config, IsRetry ? 1 : 0));
    }

    protected override MacAction Decide(SimTime now, bool isChannelClear)
    {
        if (isChannelClear)
            return MacAction.Transmit;
        if (++_backoffs > MaxBackoffs)
            return MacAction.Drop;
        BackOff(now, Window(Config, _backoffs));
        return MacAction.Wait;
    }

    private static SimTime Window(PhyConfig config, int backoffs) =>
        backoffs == 0
            ? Ieee802154.BackoffPeriod * 8
            : config.CheckInterval * (1 << Math.Min(backoffs, MaxBackoffExponent));

    private static SimTime MaxAccessDelay(PhyConfig config)
    {
        SimTime total = SimTime.Zero;
        for (int backoffs = 0; backoffs <= MaxBackoffs; backoffs++)
            total += Window(config, backoffs) + Ieee802154.CcaDuration;
        return total;
    }

    private void BackOff(SimTime from, SimTime window)
    {
        var wait = new SimTime((long)(rng.Backoff.Uniform(self.Index, _rngCounter++) * window.Microseconds));
        NextDue = from + wait + Ieee802154.CcaDuration;
    }
}
