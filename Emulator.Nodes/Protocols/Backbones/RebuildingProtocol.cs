using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>MEBS's two rules for when a backbone ends, and a third for one that local repair cannot save.</summary>
internal abstract class RebuildingProtocol(Sensor sensor, BackboneSettings settings, decimal threshold)
    : BackboneProtocol(sensor, settings, repairs: true)
{
    public const string ThresholdHelp =
        "Also rebuild when the relays' summed energy falls below this share of what it was at their election.";

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is RebuildDue due)
            ReportRebuildDue(due.Beat);
        else if (frame is Accept accept && accept.To == Sensor.Id)
            ReportRebuildDue(Relay.Heartbeat.Last); // Not in the paper: a neighbour that could be reached is stranded.
        else
            base.OnFrame(sender, frame);
    }

    /// <summary>
    /// Rule 1: a relay will not be able after this broadcast. It says so before it forwards, because its path to the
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
    /// Rule 2: the relays' energy has fallen below the threshold, which the source finds by subtraction.
    /// </summary>
    protected override void AfterSending(Initiator initiator, BackboneMetrics backbone)
    {
        Int128 left = backbone.Energy - (backbone.RelayCost * initiator.BroadcastsCarried);
        if (threshold > 0 && (decimal)left < threshold * (decimal)backbone.Energy)
            initiator.Rebuild(isFailing: false);
    }

    private void ReportRebuildDue(Beat beat)
    {
        if (Relay.ReportRebuildDue(beat) && Initiator is not null && beat.IsAfter(Initiator.LastBeatBeforeBackbone))
            Initiator.Rebuild(isFailing: true);
    }
}
