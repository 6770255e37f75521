using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Balanced;

[Protocol(
    "balanced",
    "Grows a backbone greedily from the sensors with most energy to spare, "
        + "and rebuilds it often, so that they tire together.",
    HasBackbone = true,
    Serves = TrafficPattern.Broadcast | TrafficPattern.Collect
)]
internal sealed record BalancedSettings : BackboneSettings
{
    [Setting(RebuildingProtocol.ThresholdHelp, Min = 0, Max = 1)]
    public decimal Threshold { get; init; } = 0.9m;

    [Setting(
        "How much energy counts against coverage. "
            + "A sensor's claim is its uncovered neighbours times its energy to this power.",
        Min = 0,
        Max = 16
    )]
    public int Exponent { get; init; } = 6;

    public override Protocol CreateProtocol(Sensor sensor) => new BalancedProtocol(sensor, this);
}

/// <summary>Elects by <see cref="GreedySelection"/>, with each sensor's remaining capacity as its key.</summary>
internal sealed class BalancedProtocol(Sensor sensor, BalancedSettings settings)
    : RebuildingProtocol(sensor, settings, settings.Threshold)
{
    private long _broadcastsRelayed;

    protected override SimTime ContentionTime => ContentionTimer.SlotTime(Sensor, Queue) * 64;

    private Energy TransmitCost => Sensor.CostToTransmit(FrameClass.Data, Sensor.DataFrameBytes);

    protected override long Key(int build, int degree) => Capacity(Sensor.Battery);

    protected override RelaySelection CreateSelection(ElectionContext context)
    {
        long keyIfNeverRelayed = Capacity(Sensor.Battery + (TransmitCost * _broadcastsRelayed));
        var contention = new ContentionTimer(context, settings.Exponent, keyIfNeverRelayed);
        return new GreedySelection(context, contention, settings.Threshold);
    }

    protected override void BeforeForwarding(Energy relayCost)
    {
        _broadcastsRelayed++;
        base.BeforeForwarding(relayCost);
    }

    /// <summary>
    /// How many broadcasts this sensor could relay with that energy, in sixteenths of a broadcast. Unlike the energy
    /// itself, this allows for a costly transmitter.
    /// </summary>
    private long Capacity(Energy energy)
    {
        Energy perBroadcast = TransmitCost + Sensor.CostToReceive(FrameClass.Data, Sensor.DataFrameBytes);
        return (long)Int128.Min((Int128)energy.Quanta * 16 / Math.Max(1, perBroadcast.Quanta), long.MaxValue);
    }
}
