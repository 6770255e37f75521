using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

internal enum PruneRule
{
    /// <summary>A member is served by earlier members only.</summary>
    Safe,

    /// <summary>
    /// As the paper prints it. Two members of one layer can then serve each other, with no path to the source.
    /// </summary>
    Literal,
}

/// <summary>
/// Step 6: in order, a member leaves D if everyone that it can serve has another server. Seen from the one served,
/// only the last server can ever be needed, and only when all the earlier ones have left. So each sensor names that
/// one as its fallback and later says whether it needs it, and nobody has to learn a two-hop neighbourhood.
/// </summary>
internal sealed class Pruning(Sensor sensor, RetransmitBuffer sent, NeighbourTable neighbours, PruneRule rule)
{
    private const int Nobody = -1;

    private int _membersKnown;
    private int _fallback = Nobody;
    private int _serverPlace;
    private (SensorId Server, Need Need)? _said;
    private int _releases;
    private bool _isNeeded;

    /// <summary>The earliest server that stays, once that is known. The source has none.</summary>
    public SensorId? Parent { get; private set; }

    /// <summary>Whether this sensor is in the backbone, once that is known.</summary>
    public bool? IsRelay { get; private set; }

    /// <summary>Hops from the source along parents.</summary>
    public int Depth { get; private set; }

    /// <summary>Whether no server is left, which takes a lost neighbour.</summary>
    public bool IsOrphan { get; private set; }

    public void Hear(ref Neighbour sender, Fallback fallback)
    {
        if (fallback.Server != sensor.Id || fallback.Need == Need.Released)
            sender.Add(NeighbourFlags.DoesNotNeedMe);
        else if (fallback.Need == Need.Needed)
            _isNeeded = true;
    }

    /// <summary>The order has changed, so the walks start again. What has been said stands.</summary>
    public void Restart()
    {
        _membersKnown = 0;
        _fallback = Nobody;
        _serverPlace = 0;
        _releases = 0;
    }

    public void Advance(bool isMember)
    {
        if (Parent is null && !sensor.IsSource && KnowsServers(isMember))
            FindParent();
        if (IsRelay is null)
            IsRelay = isMember ? Decide() : false;
    }

    public void ListNacks(List<Nack> nacks, bool isMember)
    {
        if (Parent is null && !sensor.IsSource)
        {
            neighbours.AddNacks(
                nacks,
                Step.Member,
                0,
                Servers(isMember),
                NeighbourFlags.Member | NeighbourFlags.NotMember
            );
            neighbours.AddNacks(
                nacks,
                Step.Verdict,
                0,
                Servers(isMember),
                NeighbourFlags.Pruned | NeighbourFlags.Stays,
                among: NeighbourFlags.Member
            );
        }

        if (IsRelay is null && !_isNeeded)
        {
            neighbours.AddNacks(
                nacks,
                Step.Fallback,
                neighbours.FirstAfterSource,
                neighbours.Count,
                NeighbourFlags.DoesNotNeedMe
            );
        }
    }

    /// <summary>
    /// A member can be served by earlier members, and any other sensor by members that are no deeper.
    /// </summary>
    private int Servers(bool isMember) =>
        isMember && rule == PruneRule.Safe ? neighbours.EarlierCount : neighbours.NoDeeperCount;

    private bool KnowsServers(bool isMember)
    {
        for (int servers = Servers(isMember); _membersKnown < servers; _membersKnown++)
        {
            ref Neighbour neighbour = ref neighbours[_membersKnown];
            if (!neighbour.Has(NeighbourFlags.Member | NeighbourFlags.NotMember))
                return false;
            if (neighbour.Has(NeighbourFlags.Member))
                _fallback = _membersKnown;
        }

        return true;
    }

    private void FindParent()
    {
        while (
            _serverPlace <= _fallback && neighbours[_serverPlace].Has(NeighbourFlags.NotMember | NeighbourFlags.Pruned)
        )
        {
            _serverPlace++;
        }

        if (_serverPlace > _fallback)
        {
            TakeAnyRelay();
            return;
        }

        ref Neighbour server = ref neighbours[_serverPlace];
        Name(
            neighbours[_fallback].Id,
            _serverPlace == _fallback ? Need.Needed
                : server.Has(NeighbourFlags.Stays) ? Need.Released
                : Need.Undecided
        );
        if (server.Has(NeighbourFlags.Stays))
        {
            Parent = server.Id;
            Depth = server.Depth + 1;
        }
    }

    /// <summary>
    /// A neighbour that has a depth has a path to the source, and one that does not lead through this sensor.
    /// </summary>
    private void TakeAnyRelay()
    {
        if (neighbours.First(neighbours.Count, NeighbourFlags.Stays) is not { } relay)
        {
            IsOrphan = true;
            return;
        }

        Name(relay.Id, Need.Needed);
        Parent = relay.Id;
        Depth = relay.Depth + 1;
    }

    private void Name(SensorId fallback, Need need)
    {
        if (_said != (fallback, need))
            sent.Send(Step.Fallback, new Fallback(sent.Election, fallback, need));
        _said = (fallback, need);
    }

    private bool? Decide()
    {
        if (sensor.IsSource || _isNeeded)
        {
            // Under the literal rule, parents can form a ring, and nobody in it would ever learn a depth.
            if (!sensor.IsSource && Parent is null && rule == PruneRule.Safe)
                return null;
            sent.Send(
                Step.Verdict,
                new Stay(sent.Election, sensor.IsSource || Parent is not null ? Depth : 2 * sent.Rank!.Layer)
            );
            return true;
        }

        for (_releases = Math.Max(_releases, neighbours.FirstAfterSource); _releases < neighbours.Count; _releases++)
        {
            if (!neighbours[_releases].Has(NeighbourFlags.DoesNotNeedMe))
                return null;
        }

        sent.Send(Step.Verdict, new Prune(sent.Election));
        return false;
    }
}
