using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>
/// EMCDS (Sensors 13(4), 2013, section 3) by message passing. It builds a connected dominating set, D, in six steps.
/// <list type="number">
/// <item>Layer: each sensor learns its hop count from the source, in <see cref="Discovery"/>.</item>
/// <item>Order: by layer, key and index, in <see cref="NeighbourTable"/>. "Earlier" refers to this order.</item>
/// <item>MIS: D starts as a maximal independent set, in <see cref="DominatingSet"/>.</item>
/// <item>Connect: every sensor takes a parent, which joins D, in <see cref="DominatingSet"/>.</item>
/// <item>Drop leaves: members of D that are nobody's parent leave it, in <see cref="DominatingSet"/>.</item>
/// <item>Prune: members that nobody needs leave D, in <see cref="Pruning"/>.</item>
/// </list>
/// </summary>
internal sealed class EmcdsSelection(ElectionContext context, PruneRule prune) : RelaySelection(context)
{
    private readonly DominatingSet _dominatingSet = new(
        context.Sensor,
        context.Sent,
        context.Neighbours,
        sharesConnectors: true
    );
    private readonly Pruning _pruning = new(context.Sensor, context.Sent, context.Neighbours, prune);

    public override bool IsOrphan => _dominatingSet.IsOrphan || _pruning.IsOrphan;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        if (frame is Fallback fallback)
            _pruning.Hear(ref sender, fallback);
        else
            _dominatingSet.Hear(ref sender, frame);
    }

    public override Decision? Advance()
    {
        _dominatingSet.Advance();
        if (_dominatingSet.IsMember is not { } isMember)
            return null;

        _pruning.Advance(isMember);
        bool hasParents = Sensor.IsSource || (_dominatingSet.Parent is not null && _pruning.Parent is not null);
        if (!hasParents || _pruning.IsRelay is not { } isRelay)
            return null;

        // Only members have children, whose reports they must collect before they send their own.
        if (isMember && !HaveOthersFinished())
            return null;
        return new Decision(isRelay, _pruning.Parent, ReportsTo: _dominatingSet.Parent, _pruning.Depth);
    }

    public override void ListNacks(List<Nack> nacks)
    {
        _dominatingSet.ListNacks(nacks);
        if (_dominatingSet.IsMember is not { } isMember)
            return;
        _pruning.ListNacks(nacks, isMember);
        if (isMember && _pruning.IsRelay is not null)
            NackUnfinished(nacks);
    }

    public override void Restart()
    {
        base.Restart();
        _dominatingSet.Restart();
        _pruning.Restart();
    }
}
