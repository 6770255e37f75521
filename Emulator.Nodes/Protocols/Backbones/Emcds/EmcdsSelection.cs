using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>EMCDS after layer and order: <see cref="DominatingSet"/>, then <see cref="Pruning"/>.</summary>
internal sealed class EmcdsSelection(ElectionContext context, PruneRule prune) : RelaySelection(context)
{
    private readonly DominatingSet _domination = new(
        context.Sensor,
        context.Sent,
        context.Neighbours,
        sharesConnectors: true
    );
    private readonly Pruning _pruning = new(context.Sensor, context.Sent, context.Neighbours, prune);

    public override bool IsOrphan => _domination.IsOrphan || _pruning.IsOrphan;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        if (frame is Fallback fallback)
            _pruning.Hear(ref sender, fallback);
        else
            _domination.Hear(ref sender, frame);
    }

    public override Decision? Advance()
    {
        _domination.Advance();
        if (_domination.IsMember is not { } isMember)
            return null;
        _pruning.Advance(isMember);
        bool hasParents = Sensor.IsSource || (_domination.Parent is not null && _pruning.Parent is not null);
        return hasParents && _pruning.IsRelay is { } isRelay && (!isMember || HaveOthersFinished())
            ? new Decision(isRelay, _pruning.Parent, _domination.Parent, _pruning.Depth)
            : null;
    }

    public override void ListNacks(List<Nack> nacks)
    {
        _domination.ListNacks(nacks);
        if (_domination.IsMember is { } isMember)
            _pruning.ListNacks(nacks, isMember);
        if (_domination.IsMember == true && _pruning.IsRelay is not null)
            NackUnfinished(nacks);
    }

    public override void Restart()
    {
        base.Restart();
        _domination.Restart();
        _pruning.Restart();
    }
}
