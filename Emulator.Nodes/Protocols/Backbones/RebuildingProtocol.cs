using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>
/// Decides when to rebuild the backbone. MEBS has two rules: rebuild when a relay is no longer able to pay for a
/// broadcast, and when the relays' summed energy falls below the threshold. A third rule, which is not in the paper,
/// rebuilds when a sensor is stranded although a backbone could reach it.
/// </summary>
internal abstract class RebuildingProtocol(Sensor sensor, BackboneSettings settings, decimal threshold)
    : BackboneProtocol(sensor, settings, threshold)
{
    public const string ThresholdHelp =
        "Also rebuild when the relays' summed energy falls below this share of what it was at their election.";

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is RebuildDue due)
            ReportRebuildDue(due.Beat);
        else if (frame is Accept accept && accept.To == Sensor.Id)
            ReportRebuildDue(Relay.Heartbeat.Last); // Rule 3: a neighbour is stranded.
        else
            base.OnFrame(sender, frame);
    }

    /// <summary>
    /// Rule 1: a relay will not be able after this broadcast. It reports before it forwards, because its path to the
    /// source usually dies on the same broadcast.
    /// </summary>
    protected override void BeforeForwarding(Energy relayCost)
    {
        int bytes = Sensor.DataFrameBytes;
        Energy stillToPay = relayCost - Sensor.CostToReceive(FrameClass.Data, bytes);
        Energy nextBroadcast = relayCost + Sensor.CostToTransmit(FrameClass.Control, bytes);
        if (Sensor.Battery - stillToPay < nextBroadcast)
            ReportRebuildDue(Relay.Heartbeat.Last);
    }

    /// <summary>
    /// Rule 2: the relays' summed energy has fallen below the threshold. The source learns the sum when the election
    /// closes, and subtracts the cost of each broadcast from it.
    /// </summary>
    protected override void AfterSending(Initiator initiator, BackboneMetrics backbone)
    {
        Int128 energyLeft = backbone.Energy - (backbone.RelayCost * initiator.BroadcastsCarried);
        if (Threshold > 0 && (decimal)energyLeft < Threshold * (decimal)backbone.Energy)
            initiator.Rebuild(isFailing: false);
    }

    private void ReportRebuildDue(Beat beat)
    {
        bool isNew = Relay.ReportRebuildDue(beat);
        if (isNew && Initiator is not null && beat.IsAfter(Initiator.LastBeatBeforeBackbone))
            Initiator.Rebuild(isFailing: true);
    }
}
