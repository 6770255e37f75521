using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>
/// Splits messages into numbered chunks and reassembles them, for one member in one attempt. Akka.Remote silently drops
/// an oversized message, and may lose any message with its connection. After a gap the channel accepts nothing more
/// from that sender, so the counts show the coordinator which link has stalled.
/// </summary>
/// <param name="attempt">The attempt's number.</param>
/// <param name="self">This member's index in <paramref name="members"/>.</param>
/// <param name="members">What receives each member's chunks.</param>
internal sealed class ChunkedChannel(int attempt, int self, IReadOnlyList<ICanTell> members)
{
    /// <summary>This leaves room for Akka's envelope, within its limit of 128,000 bytes.</summary>
    public const int MaxChunkBytes = 80_000;

    private readonly long[] _sent = new long[members.Count];
    private readonly long[] _received = new long[members.Count];
    private readonly int[] _largestBatch = new int[members.Count];
    private readonly WireWriter[] _unfinished = [.. members.Select(_ => new WireWriter())];

    public int Attempt => attempt;

    /// <summary>The size of the largest batch received.</summary>
    public int LargestBatch => _largestBatch.Max();

    public ChunkCounts Counts
    {
        get
        {
            lock (_sent)
                return new ChunkCounts([.. _sent], [.. _received]);
        }
    }

    /// <summary>Any thread may send.</summary>
    public void Send(int to, object message)
    {
        var writer = new WireWriter();
        ClusterCodecs.Payloads.Write(writer, message);
        lock (_sent)
        {
            ReadOnlySpan<byte> rest = writer.Written;
            while (!rest.IsEmpty)
            {
                var bytes = ImmutableArray.Create(rest[..Math.Min(rest.Length, MaxChunkBytes)]);
                rest = rest[bytes.Length..];
                members[to]
                    .Tell(new Chunk(attempt, self, _sent[to]++, IsLast: rest.IsEmpty, bytes), ActorRefs.NoSender);
            }
        }

        writer.Release();
    }

    /// <summary>
    /// Returns the message that this chunk completes, or null. One thread at a time may give one sender's chunks.
    /// </summary>
    public object? Receive(Chunk chunk)
    {
        if (chunk.Attempt != attempt || (uint)chunk.From >= members.Count || chunk.Number != _received[chunk.From])
            return null;
        _received[chunk.From]++;
        WireWriter buffer = _unfinished[chunk.From];
        buffer.WriteBytes(chunk.Bytes.AsSpan());
        if (!chunk.IsLast)
            return null;
        object message = ClusterCodecs.Payloads.Read(buffer.ToReader());
        if (message is BatchFor)
            _largestBatch[chunk.From] = Math.Max(_largestBatch[chunk.From], buffer.Written.Length);
        buffer.Release();
        return message;
    }
}
