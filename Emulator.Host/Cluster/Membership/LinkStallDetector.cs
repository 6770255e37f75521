using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>
/// Detects a link on which sent chunks have stopped arriving although both ends are alive. This is how a lost message
/// or a partition between two workers shows.
/// </summary>
internal sealed class LinkStallDetector(int members, int failureTicks)
{
    private readonly (long Received, int StuckTicks)[,] _links = new (long, int)[members, members];

    /// <summary>The number of ticks since a chunk last arrived on any link.</summary>
    public int QuietTicks { get; private set; }

    /// <param name="counts">Each member's latest counts, or null if it has not yet reported on this attempt.</param>
    public (int From, int To)? Tick(IReadOnlyList<ChunkCounts?> counts)
    {
        (int, int)? stalled = null;
        QuietTicks++;
        for (int from = 0; from < members; from++)
        {
            for (int to = 0; to < members; to++)
            {
                long received = counts[to]?.Received[from] ?? 0;
                bool hasMoved = received != _links[from, to].Received;
                bool isStuck = !hasMoved && counts[from]?.Sent[to] > received;
                _links[from, to] = (received, isStuck ? _links[from, to].StuckTicks + 1 : 0);
                if (hasMoved)
                    QuietTicks = 0;

                // The limit is twice the failure timeout, so that a dead member is evicted before its peers are blamed.
                if (_links[from, to].StuckTicks > 2 * failureTicks)
                    stalled ??= (from, to);
            }
        }

        return stalled;
    }
}
