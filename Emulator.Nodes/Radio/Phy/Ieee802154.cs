using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The sizes and times of IEEE 802.15.4 at 2.4 GHz: 250 kbit/s, with symbols of 16 µs.</summary>
internal static class Ieee802154
{
    public const int MicrosecondsPerByte = 32;

    /// <summary>Preamble, delimiter and length, which take airtime and are not part of the frame.</summary>
    public const int PhyHeaderBytes = 6;

    /// <summary>A MAC header with short addresses (9) and its checksum (2).</summary>
    public const int MacHeaderBytes = 11;

    public const int MaxFrameBytes = 127;

    public const int AckBytes = 5;

    /// <summary>The standard's default for macMaxFrameRetries.</summary>
    public const int MaxRetries = 3;

    private const int MaxShortFrameBytes = 18;

    /// <summary>macAckWaitDuration: 54 symbols.</summary>
    public static SimTime AckWait => new(864);

    /// <summary>The time to switch from receiving to sending: 12 symbols.</summary>
    public static SimTime Turnaround => new(192);

    /// <summary>The unit of CSMA's backoff: 20 symbols.</summary>
    public static SimTime BackoffPeriod => new(320);

    /// <summary>The length of a clear channel assessment: 8 symbols.</summary>
    public static SimTime CcaDuration => new(128);

    /// <summary>The size of a frame once it has been cut into fragments that each have a MAC header.</summary>
    public static int FragmentedBytes(int bytes) =>
        bytes <= MaxFrameBytes
            ? bytes
            : bytes + (MacHeaderBytes * ((bytes - MacHeaderBytes - 1) / (MaxFrameBytes - MacHeaderBytes)));

    /// <summary>How many fragments make up a size that <see cref="FragmentedBytes"/> gave.</summary>
    public static int FragmentCount(int bytes) => ((bytes - 1) / MaxFrameBytes) + 1;

    /// <summary>The pause after a frame: 12 symbols after a short one, and otherwise 40.</summary>
    public static SimTime InterframeSpace(int bytes) => new(bytes <= MaxShortFrameBytes ? 192 : 640);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime Airtime(int bytes) =>
        new((long)MicrosecondsPerByte * (bytes + (PhyHeaderBytes * FragmentCount(bytes))));
}
