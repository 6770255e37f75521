using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Nodes.Protocols.Backbones.Wan;

[Protocol(
    "wan",
    "Wan, Alzoubi and Frieder: a maximal independent set, taken layer by layer and joined into a tree.",
    HasBackbone = true
)]
internal sealed record WanSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) => new WanSelection(context);
}

/// <summary>
/// A sensor outside the independent set hangs under its earliest neighbour in it, and one inside under its earliest
/// neighbour. The tree's inner sensors relay, and nothing is pruned.
/// </summary>
internal sealed class WanSelection(ElectionContext context) : RelaySelection(context)
{
    private readonly DominatingSet _tree = new(
        context.Sensor,
        context.Sent,
        context.Neighbours,
        sharesConnectors: false
    );
    private bool _hasSaidStay;

    public override bool IsOrphan => _tree.IsOrphan;

    public override void Hear(ref Neighbour sender, ElectionFrame frame) => _tree.Hear(ref sender, frame);

    public override Decision? Advance()
    {
        _tree.Advance();
        if (_tree.IsMember is not { } isRelay || (_tree.Parent is null && !Sensor.IsSource))
            return null;

        // The tree takes at most two hops to cross a layer.
        int depth = 2 * Sent.Rank!.Layer;
        if (isRelay && !_hasSaidStay)
            Sent.Send(Step.Verdict, new Stay(Sent.Election, depth));
        _hasSaidStay = isRelay;
        return !isRelay || HaveOthersFinished() ? new Decision(isRelay, _tree.Parent, _tree.Parent, depth) : null;
    }

    public override void ListNacks(List<Nack> nacks)
    {
        _tree.ListNacks(nacks);
        if (_hasSaidStay)
            NackUnfinished(nacks);
    }

    public override void Restart()
    {
        base.Restart();
        _tree.Restart();
    }
}
