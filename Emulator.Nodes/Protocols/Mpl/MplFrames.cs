using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Mpl;

/// <summary>A broadcast with the MPL option of section 6.1.</summary>
/// <param name="Broadcast">The payload.</param>
/// <param name="Seed">Its origin.</param>
/// <param name="Sequence">The seed's count of its broadcasts.</param>
/// <param name="IsLargest">The M flag: the sender has received no later one from this seed.</param>
internal sealed record MplData(Broadcast Broadcast, SensorId Seed, int Sequence, bool IsLargest) : Frame;

/// <summary>The control message of section 6.2.</summary>
internal sealed record MplControl(ImmutableArray<SeedInfo> Seeds) : Frame;

/// <summary>What a sensor holds of one seed's broadcasts, as in section 6.3.</summary>
/// <param name="Seed">Their origin.</param>
/// <param name="MinSequence">It accepts none below this.</param>
/// <param name="Buffered">Bit i is set if it buffers the broadcast <paramref name="MinSequence"/> + i.</param>
internal readonly record struct SeedInfo(SensorId Seed, int MinSequence, ulong Buffered)
{
    /// <summary>How many sequence numbers the bit vector spans.</summary>
    public const int Window = 64;

    public bool Lacks(int sequence) =>
        sequence >= MinSequence && (sequence - MinSequence >= Window || (Buffered & Bit(sequence)) == 0);

    /// <summary>Whether it buffers a broadcast that the other lacks.</summary>
    public bool HasNewsFor(SeedInfo other)
    {
        for (ulong rest = Buffered; rest != 0; rest &= rest - 1)
        {
            if (other.Lacks(MinSequence + (int)ulong.TrailingZeroCount(rest)))
                return true;
        }

        return false;
    }

    public SeedInfo With(int sequence) => this with { Buffered = Buffered | Bit(sequence) };

    /// <summary>Raises <see cref="MinSequence"/>, and drops what falls below it.</summary>
    public SeedInfo From(int sequence) =>
        sequence <= MinSequence
            ? this
            : new SeedInfo(Seed, sequence, sequence - MinSequence >= Window ? 0 : Buffered >> (sequence - MinSequence));

    private ulong Bit(int sequence) => 1UL << (sequence - MinSequence);
}
