using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>Takes a copy that has come through the PHY: pays for it, and passes it to the MAC and the protocol.</summary>
internal static class FrameReception
{
    public static void Run(
        RegionState region,
        EmulatedSensor sensor,
        Protocol? protocol,
        in Transmission copy,
        int? level
    )
    {
        bool isHeard = protocol is not null && sensor.Radio.IsListeningFor(copy.Header);
        if (isHeard)
        {
            sensor.Account.AdvanceTo(copy.Arrival);
            isHeard = sensor.Account.TryReceive(copy);
        }

        region.Tracer?.Copy(
            copy.Arrival,
            copy,
            sensor.Id,
            isHeard ? CopyOutcome.Heard : CopyOutcome.Asleep,
            level ?? 0
        );
        bool isForAll = copy.Header.Type == MacFrameType.Broadcast;
        if (!isHeard || (!isForAll && !sensor.Radio.ReceiveAddressed(copy, ref sensor.Account)))
            return;
        sensor.Account.RecordRoute(copy);
        sensor.ReceivedLevel = level;
        if (isForAll || copy.Header.Destination == sensor.Id)
            protocol!.OnFrame(copy.Sender, copy.Frame);
        else
            protocol!.OnOverhear(copy.Sender, copy.Header.Destination, copy.Frame);
        sensor.ReceivedLevel = null;
    }
}
