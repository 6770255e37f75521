using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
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
        FrameCounters counters,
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
            FrameCounter count = counters.For(copy);
            if (!sensor.Account.TryReceiveFast(copy, count, out Energy cost))
                break;
            protocol.OnFrame(copy.Sender, copy.Frame);

            // Most copies repeat the one before, so they meet no timer, cost the same, and change no route.
            while (++taken < copies.Length)
            {
                ref readonly Transmission next = ref transmissions[copies[taken]];
                if (!Repeats(next, copy, sensor) || !sensor.Account.CanSpare(cost))
                    break;
                sensor.Account.PayFast(cost, next, count);
                protocol.OnFrame(next.Sender, next.Frame);
            }
        }

        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Repeats(in Transmission next, in Transmission copy, EmulatedSensor sensor) =>
        ReferenceEquals(next.Frame, copy.Frame)
        && next.Arrival.Microseconds == copy.Arrival.Microseconds
        && next.Broadcast == sensor.Account.LastDelivered
        && next.Header.Type == MacFrameType.Broadcast
        && sensor.Radio.IsOnAndUntracked;
}
