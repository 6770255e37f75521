using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>Which members of D can serve another member in step 6.</summary>
internal enum PruneRule
{
    /// <summary>Only earlier members can.</summary>
    Safe,

    /// <summary>
    /// Any member that is no deeper can, as the paper prints it. Two members of one layer can then serve each other,
    /// and lose their path to the source.
    /// </summary>
    Literal,
}

/// <summary>
/// EMCDS's step 6, prune: in order, a member leaves D if every neighbour that it can serve can be served by another
/// member. A sensor's "servers" are the members that can serve it. Only the last of them can ever be needed, and only
/// when all the earlier ones have left. So each sensor names that one as its fallback and later says whether it needs
/// it, and nobody has to learn a two-hop neighbourhood.
/// </summary>
internal sealed class Pruning(Sensor sensor, RetransmitBuffer sent, NeighbourTable neighbours, PruneRule rule)
{
    private const int NoFallback = -1;

    private int _fallbackPosition = NoFallback;
    private (SensorId Server, Need Need)? _lastFallbackSent;
    private bool _isNeeded;

    // Where the scans for members, for a server that stays, and for releases resume.
    private int _memberCursor;
    private int _serverCursor;
    private int _releaseCursor;

    /// <summary>The earliest server that stays, or null until that is known. The source has none.</summary>
    public SensorId? Parent { get; private set; }

    /// <summary>Whether this sensor is in the backbone, or null until that is known.</summary>
    public bool? IsRelay { get; private set; }

    /// <summary>The hop count from the source along parents.</summary>
    public int Depth { get; private set; }

    /// <summary>Whether no server is left. This happens only if a neighbour is lost.</summary>
    public bool IsOrphan { get; private set; }

    private bool NeedsParent => Parent is null && !sensor.IsSource;

    public void Hear(ref Neighbour sender, Fallback fallback)
    {
        if (fallback.Server != sensor.Id || fallback.Need == Need.Released)
            sender.Add(EmcdsFlags.DoesNotNeedMe);
        else if (fallback.Need == Need.Needed)
            _isNeeded = true;
    }

    /// <inheritdoc cref="RelaySelection.Restart"/>
    public void Restart()
    {
        _fallbackPosition = NoFallback;
        _memberCursor = 0;
        _serverCursor = 0;
        _releaseCursor = 0;
    }

    public void Advance(bool isMember)
    {
        if (NeedsParent && TryFindFallback(isMember))
            FindParent();
        IsRelay ??= isMember ? TryPrune() : false;
    }

    public void ListNacks(List<Nack> nacks, bool isMember)
    {
        if (NeedsParent)
        {
            const NeighbourFlags Decided = NeighbourFlags.Pruned | NeighbourFlags.Stays;
            int end = PossibleServers(isMember);
            neighbours.AddNacks(nacks, EmcdsSteps.Member, 0, end, EmcdsFlags.MembershipKnown);
            neighbours.AddNacks(nacks, Step.Verdict, 0, end, Decided, among: EmcdsFlags.Member);
        }

        if (IsRelay is null && !_isNeeded)
        {
            int start = neighbours.FirstAfterSource;
            neighbours.AddNacks(nacks, EmcdsSteps.Fallback, start, neighbours.Count, EmcdsFlags.DoesNotNeedMe);
        }
    }

    /// <summary>
    /// How many neighbours, from the start of the order, can serve this sensor if they are members. A member can be
    /// served by earlier members, and any other sensor by members that are no deeper.
    /// </summary>
    private int PossibleServers(bool isMember) =>
        isMember && rule == PruneRule.Safe ? neighbours.EarlierCount : neighbours.NoDeeperCount;

    /// <summary>Finds the last server. Returns false until every possible server has sent its membership.</summary>
    private bool TryFindFallback(bool isMember)
    {
        for (int end = PossibleServers(isMember); _memberCursor < end; _memberCursor++)
        {
            ref Neighbour neighbour = ref neighbours[_memberCursor];
            if (!neighbour.Has(EmcdsFlags.MembershipKnown))
                return false;
            if (neighbour.Has(EmcdsFlags.Member))
                _fallbackPosition = _memberCursor;
        }

        return true;
    }

    /// <summary>Looks at the earliest server that has not left D, and tells the fallback what follows for it.</summary>
    private void FindParent()
    {
        const NeighbourFlags HasLeft = EmcdsFlags.NotMember | NeighbourFlags.Pruned;
        while (_serverCursor <= _fallbackPosition && neighbours[_serverCursor].Has(HasLeft))
            _serverCursor++;
        if (_serverCursor > _fallbackPosition)
        {
            TakeAnyRelay();
            return;
        }

        ref Neighbour server = ref neighbours[_serverCursor];
        bool serverStays = server.Has(NeighbourFlags.Stays);
        SensorId fallback = neighbours[_fallbackPosition].Id;
        if (_serverCursor == _fallbackPosition)
            SendFallback(fallback, Need.Needed);
        else
            SendFallback(fallback, serverStays ? Need.Released : Need.Undecided);
        if (serverStays)
            SetParent(server);
    }

    /// <summary>
    /// The last resort when all servers are lost. A neighbour that stays already has a path to the source, so that path
    /// does not lead through this sensor.
    /// </summary>
    private void TakeAnyRelay()
    {
        if (neighbours.First(neighbours.Count, NeighbourFlags.Stays) is not { } relay)
        {
            IsOrphan = true;
            return;
        }

        SendFallback(relay.Id, Need.Needed);
        SetParent(relay);
    }

    private void SetParent(in Neighbour relay)
    {
        Parent = relay.Id;
        Depth = relay.Depth + 1;
    }

    private void SendFallback(SensorId server, Need need)
    {
        if (_lastFallbackSent != (server, need))
            sent.Send(EmcdsSteps.Fallback, new Fallback(sent.Election, server, need));
        _lastFallbackSent = (server, need);
    }

    /// <summary>Returns whether this member stays in D, or null if it must hear more first.</summary>
    private bool? TryPrune()
    {
        if (sensor.IsSource || _isNeeded)
        {
            // A member waits for its depth. Under the literal rule it cannot, because parents can form a ring.
            if (NeedsParent && rule == PruneRule.Safe)
                return null;
            sent.Send(Step.Verdict, new Stay(sent.Election, NeedsParent ? 2 * sent.Rank!.Layer : Depth));
            return true;
        }

        _releaseCursor = Math.Max(_releaseCursor, neighbours.FirstAfterSource);
        for (; _releaseCursor < neighbours.Count; _releaseCursor++)
        {
            if (!neighbours[_releaseCursor].Has(EmcdsFlags.DoesNotNeedMe))
                return null;
        }

        sent.Send(Step.Verdict, new Prune(sent.Election));
        return false;
    }
}
