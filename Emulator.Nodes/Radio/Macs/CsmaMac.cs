using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>
/// The unslotted CSMA-CA of IEEE 802.15.4: a random backoff, then a clear channel assessment (CCA). A busy channel
/// doubles the backoff window, and too many in a row drop the frame.
/// </summary>
internal sealed class CsmaMac(SensorId self, PhyConfig config, RadioRng rng) : QueuedMac(config)
{
    // The standard's defaults for macMinBE, macMaxBE and macMaxCSMABackoffs.
    private const int MinBackoffExponent = 3;
    private const int MaxBackoffExponent = 5;
    private const int MaxBackoffs = 4;

    private int _backoffs;
    private long _rngCounter;

    public static MacModel Model { get; } =
        new(UsesAirtime: true, _ => MaxAccessDelay(), (id, config, rng) => new CsmaMac(id, config, rng));

    protected override void BeginAccess(SimTime radioFreeAt)
    {
        _backoffs = 0;
        BackOff(radioFreeAt);
    }

    protected override MacAction Decide(SimTime now, bool isChannelClear)
    {
        if (isChannelClear)
            return MacAction.Transmit;
        if (++_backoffs > MaxBackoffs)
            return MacAction.Drop;
        BackOff(now);
        return MacAction.Wait;
    }

    /// <summary>The size of the backoff window, in backoff periods.</summary>
    private static int Window(int backoffs) => 1 << Math.Min(MinBackoffExponent + backoffs, MaxBackoffExponent);

    private static SimTime MaxAccessDelay()
    {
        SimTime total = SimTime.Zero;
        for (int backoffs = 0; backoffs <= MaxBackoffs; backoffs++)
            total += (Ieee802154.BackoffPeriod * (Window(backoffs) - 1)) + Ieee802154.CcaDuration;
        return total;
    }

    private void BackOff(SimTime from)
    {
        long periods = (long)(rng.Backoff.Uniform(self.Index, _rngCounter++) * Window(_backoffs));
        NextDue = from + (Ieee802154.BackoffPeriod * periods) + Ieee802154.CcaDuration;
    }
}
