using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// Receives the leading copies of a window that meet no timer and no low battery, which is nearly all on a perfect
/// radio. It takes half the instructions of the event loop's general path.
/// </summary>
internal static class FastReception
{
    /// <summary>Whether the run lets a reception change nothing but the battery, the hash and the protocol.</summary>
    public static bool Suits(RegionState region, EmulatedSensor sensor) =>
        sensor.Radio.Phy is null
        && sensor.Account.HasLinearCosts
        && region.Config is { Collects: false, Protocol: not CommandSettings };

    /// <summary>Returns how many copies it took.</summary>
    public static int Run(
        EmulatedSensor sensor,
        Protocol protocol,
        ReadOnlySpan<Transmission> transmissions,
        ReadOnlySpan<int> copies
    )
    {
        int taken = 0;
        while (taken < copies.Length && sensor.Radio.IsOnAndUntracked)
        {
            ref readonly Transmission copy = ref transmissions[copies[taken]];
            if (sensor.Timers.NextDue < copy.Arrival || copy.Header.Type != MacFrameType.Broadcast)
                break;
            if (!sensor.Account.TryReceiveFast(copy))
                break;
            taken++;
            protocol.OnFrame(copy.Sender, copy.Frame);
        }

        return taken;
    }
}
