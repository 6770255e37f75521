using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>Pays for a copy that has come through the PHY, and passes it to the MAC and the protocol.</summary>
internal static class FrameReception
{
    /// <summary>Returns whether the sensor was listening.</summary>
    public static bool Run(
        RegionState region,
        EmulatedSensor sensor,
        Protocol? protocol,
        in Transmission copy,
        int? level
    )
    {
        bool isListening = protocol is not null && sensor.Radio.IsListeningFor(copy.Header);
        if (isListening)
            sensor.Account.AdvanceTo(copy.Arrival);
        bool isHeard = isListening && sensor.Account.TryReceive(copy);
        CopyOutcome outcome = isHeard ? CopyOutcome.Heard : CopyOutcome.Asleep;
        region.Tracer?.Copy(copy.Arrival, copy, sensor.Id, outcome, level ?? 0);
        bool isForAll = copy.Header.Type == MacFrameType.Broadcast;
        if (!isHeard || (!isForAll && !sensor.Radio.ReceiveAddressed(copy, ref sensor.Account)))
            return isListening;
        sensor.Account.RecordRoute(copy);
        sensor.ReceivedLevel = level;
        if (isForAll || copy.Header.Destination == sensor.Id)
            protocol!.OnFrame(copy.Sender, copy.Frame);
        else
            protocol!.OnOverhear(copy.Sender, copy.Header.Destination, copy.Frame);
        sensor.ReceivedLevel = null;
        return true;
    }
}
