using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Discovery on a lossless radio, where one flood of HELLOs shows each sensor all its neighbours.</summary>
internal sealed class HelloDiscovery(ElectionContext context, OrderKey key) : Discovery(context, key)
{
    private SimTime _allHellosHeardAt;

    public override void Begin()
    {
        _allHellosHeardAt = Sensor.Now + (Queue.HopTime * 2);
        Queue.Send(new Hello(Sent.Election));
    }

    public override void BeginAtSource(int build)
    {
        Build = build;
        ConsiderLayer(0);
    }

    public override void OnNeighbourRanked(in Neighbour neighbour)
    {
        if (neighbour.Has(NeighbourFlags.Able))
            ConsiderLayer(neighbour.Layer + 1);
    }

    protected override void OnTimerBeforeRank() => SendRank();

    /// <summary>Waits a hop for a lower layer, and in any case until every neighbour has sent its HELLO.</summary>
    private void ConsiderLayer(int layer)
    {
        if (Layer is null)
            Sensor.SetTimer(TimerIds.Discovery, SimTime.Max(_allHellosHeardAt - Sensor.Now, Queue.HopTime));
        if (Sent.Rank is null)
            Layer = Math.Min(Layer ?? layer, layer);
    }
}
