using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Discovery on a lossless radio, where one flood of HELLOs shows each sensor all its neighbours.</summary>
internal sealed class HelloDiscovery(ElectionContext context, Func<int, int, long> key) : Discovery(context, key)
{
    private SimTime _answeredBy;

    public override void Begin()
    {
        _answeredBy = Sensor.Now + (Queue.HopTime * 2);
        Queue.Send(new Hello(Sent.Election));
    }

    public override void BeginAtSource(int build)
    {
        Build = build;
        TakeLayer(0);
    }

    public override void Admit(in Neighbour neighbour)
    {
        if (neighbour.Has(NeighbourFlags.Able))
            TakeLayer(neighbour.Layer + 1);
    }

    protected override void OnTimerBeforeRank() => SendRank();

    /// <summary>Waits a hop for a better offer, and in any case until every neighbour has answered its HELLO.</summary>
    private void TakeLayer(int layer)
    {
        if (Layer is null)
            Sensor.SetTimer(TimerIds.Discovery, SimTime.Max(_answeredBy - Sensor.Now, Queue.HopTime));
        if (Sent.Rank is null)
            Layer = Math.Min(Layer ?? layer, layer);
    }
}
