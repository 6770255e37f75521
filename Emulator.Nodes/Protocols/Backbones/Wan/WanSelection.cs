using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Nodes.Protocols.Backbones.Wan;

[Protocol(
    "wan",
    "Wan, Alzoubi and Frieder: a maximal independent set, taken layer by layer and joined into a tree.",
    HasBackbone = true,
    Serves = TrafficPattern.Broadcast | TrafficPattern.Collect
)]
internal sealed record WanSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) => new WanSelection(context);
}

/// <summary>
/// Wan, Alzoubi and Frieder's dominating tree. A sensor outside the maximal independent set takes its earliest
/// neighbour in the set as its parent, and a sensor inside takes its earliest able neighbour. The tree's inner sensors
/// relay. This is EMCDS without shared connectors and without pruning.
/// </summary>
internal sealed class WanSelection(ElectionContext context) : RelaySelection(context)
{
    private readonly DominatingSet _tree = new(
        context.Sensor,
        context.Sent,
        context.Neighbours,
        sharesConnectors: false
    );
    private bool _hasSentStay;

    public override bool IsOrphan => _tree.IsOrphan;

    public override void Hear(ref Neighbour sender, ElectionFrame frame) => _tree.Hear(ref sender, frame);

    public override Decision? Advance()
    {
        _tree.Advance();
        if (_tree.IsMember is not { } isRelay || (_tree.Parent is null && !Sensor.IsSource))
            return null;

        // The tree takes at most two hops to cross a layer.
        int depth = 2 * Sent.Rank!.Layer;
        if (isRelay && !_hasSentStay)
            Sent.Send(Step.Verdict, new Stay(Sent.Election, depth));
        _hasSentStay = isRelay;
        if (isRelay && !HaveOthersFinished())
            return null;
        return new Decision(isRelay, _tree.Parent, ReportsTo: _tree.Parent, depth);
    }

    public override void ListNacks(List<Nack> nacks)
    {
        _tree.ListNacks(nacks);
        if (_hasSentStay)
            NackUnfinished(nacks);
    }

    public override void Restart()
    {
        base.Restart();
        _tree.Restart();
    }
}
