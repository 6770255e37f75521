using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>
/// Finds a link on which parcels were sent and have stopped arriving, although both ends are alive. That is how a lost
/// message or a cut between two workers shows.
/// </summary>
internal sealed class LinkStallDetector(int members, int failureTicks)
{
    private readonly (long Received, int StuckTicks)[,] _links = new (long, int)[members, members];

    /// <summary>For how many ticks no parcel has arrived anywhere.</summary>
    public int QuietTicks { get; private set; }

    /// <param name="counts">Each member's latest, or null for one that has not yet reported on this attempt.</param>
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
                _links[from, to] = (
                    received,
                    !hasMoved && counts[from]?.Sent[to] > received ? _links[from, to].StuckTicks + 1 : 0
                );
                QuietTicks = hasMoved ? 0 : QuietTicks;

                // Twice the timeout, so that a member that is simply gone is found as that first, and not blamed on its
                // peers.
                if (_links[from, to].StuckTicks > 2 * failureTicks)
                    stalled ??= (from, to);
            }
        }

        return stalled;
    }
}
