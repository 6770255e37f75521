using Akka.Actor;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Transport;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Cluster.Runs;

/// <summary>
/// A worker's links to other workers in one attempt. Regions form a line, and a worker holds one stretch of it, so
/// there are at most two.
/// </summary>
internal sealed class NeighbourLinks : IDisposable
{
    private readonly StartAttempt _start;
    private readonly CancellationTokenSource _ended = new();

    public NeighbourLinks(StartAttempt start, ActorSystem system, Func<DirectLink> createLink)
    {
        _start = start;
        ByMember = Enumerable
            .Range(0, start.Owners.Length)
            .Where(region => start.Owners[region] == start.Member)
            .SelectMany(MembersBeside)
            .ToDictionary(member => member, _ => createLink());
        SocketTransport transport = ClusterSystem.TransportOf(system);

        // The lower member calls, so each accepts one link in an attempt.
        string name = $"attempt-{start.Attempt}";
        foreach ((int member, DirectLink link) in ByMember)
        {
            IActorRef peer = ClusterSystem.ResolvePeer(system, start.Members[member], ClusterSystem.WorkerRole);
            if (member > start.Member)
                transport.OpenDirect(peer.Path.Address, name, link.Serve, _ended.Token);
            else
                transport.AcceptDirect(name, link.Serve, _ended.Token);
        }
    }

    public IReadOnlyDictionary<int, DirectLink> ByMember { get; }

    /// <summary>Returns null for a region whose neighbours are all in this process.</summary>
    public BatchPoller? PollerFor(int region)
    {
        DirectLink[] links = [.. MembersBeside(region).Select(member => ByMember[member])];
        return links is []
            ? null
            : new BatchPoller(
                () => Poll(links),
                timeout => Wait(links, timeout),
                () => Array.ForEach(links, link => link.StopPolling())
            );
    }

    public void Dispose() => _ended.Cancel();

    private static WindowBatch? Poll(DirectLink[] links)
    {
        foreach (DirectLink link in links)
        {
            if (link.Poll() is { } batch)
                return batch.Batch;
        }

        return null;
    }

    /// <summary>Returns at once unless every link is open.</summary>
    private static void Wait(DirectLink[] links, TimeSpan timeout)
    {
        if (links[0].Connection is { } first && links[^1].Connection is { } last)
            Connection.WaitForInput(first == last ? [first] : [first, last], timeout);
    }

    private IEnumerable<int> MembersBeside(int region) =>
        ((int[])[region - 1, region + 1])
            .Where(neighbour => neighbour >= 0 && neighbour < _start.Owners.Length)
            .Select(neighbour => _start.Owners[neighbour])
            .Where(member => member != _start.Member);
}
