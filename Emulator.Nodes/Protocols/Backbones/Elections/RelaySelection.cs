using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>What a sensor has to work with in one election.</summary>
internal sealed record ElectionContext(
    Sensor Sensor,
    JitterQueue Queue,
    RetransmitBuffer Sent,
    NeighbourTable Neighbours
);

/// <summary>What a rule made of one sensor.</summary>
/// <param name="IsRelay">Whether it forwards broadcasts.</param>
/// <param name="Parent">The relay from which it expects them, if it knows.</param>
/// <param name="ReportsTo">Whom it named in its <see cref="Connect"/>.</param>
/// <param name="Depth">At most how many hops a broadcast takes to reach it.</param>
internal readonly record struct Decision(bool IsRelay, SensorId? Parent, SensorId? ReportsTo, int Depth)
{
    /// <summary>If given, it forwards only for some senders.</summary>
    public SenderFilter? Filter { get; init; }

    /// <summary>Whether a relay below it has given out, so that the source must elect again.</summary>
    public bool HasLostRelay { get; init; }
}

/// <summary>
/// How relays are chosen: the part of an election in which the backbone protocols differ. It is asked to advance only
/// once the sensor knows its neighbours, and must have it say <see cref="Connect"/> unless it is the source.
/// </summary>
internal abstract class RelaySelection(ElectionContext context)
{
    private int _finished;

    /// <summary>Whether everyone who could have been this sensor's parent is gone.</summary>
    public virtual bool IsOrphan => false;

    /// <summary>The least time between two asks, for a rule whose sensors keep silent on purpose.</summary>
    public virtual SimTime ExtraRetryDelay => SimTime.Zero;

    /// <summary>What this sensor adds, as a relay, to the sum that the rebuild threshold is a share of.</summary>
    public virtual Energy EnergyBudget => Sensor.Battery;

    protected Sensor Sensor => context.Sensor;

    protected JitterQueue Queue => context.Queue;

    protected RetransmitBuffer Sent => context.Sent;

    protected NeighbourTable Neighbours => context.Neighbours;

    protected bool IsAble => Sent.Rank!.IsAble;

    /// <summary>The first place in the order from which a neighbour may take this sensor for its parent.</summary>
    protected virtual int FirstChild => Neighbours.EarlierCount;

    public abstract void Hear(ref Neighbour sender, ElectionFrame frame);

    /// <summary>
    /// Does all that can be done with what has been heard. Returns the outcome when this sensor may report.
    /// </summary>
    public abstract Decision? Advance();

    /// <summary>Lists the frames that it is waiting for.</summary>
    public abstract void ListNacks(List<Nack> nacks);

    /// <summary>The order has changed, so every walk through it starts again. What has been said stands.</summary>
    public virtual void Restart() => _finished = 0;

    /// <summary>Those frames are about to be asked for.</summary>
    public virtual void BeforeNacking(List<Nack> nacks) { }

    /// <summary>Whether this sensor knows how many relays it will hear, and all its children have reported.</summary>
    protected bool HaveOthersFinished()
    {
        for (; _finished < Neighbours.Count; _finished++)
        {
            ref Neighbour neighbour = ref Neighbours[_finished];
            bool mayBeMyChild =
                _finished >= FirstChild
                && (!neighbour.Has(NeighbourFlags.Connect) || neighbour.Has(NeighbourFlags.MyChild));
            if (!neighbour.Has(NeighbourFlags.Verdict) || (mayBeMyChild && !neighbour.Has(NeighbourFlags.Done)))
                return false;
        }

        return true;
    }

    /// <summary>Lists what <see cref="HaveOthersFinished"/> waits for.</summary>
    protected void NackUnfinished(List<Nack> nacks)
    {
        Neighbours.AddNacks(nacks, Step.Verdict, 0, Neighbours.Count, NeighbourFlags.Verdict);
        Neighbours.AddNacks(nacks, Step.Connect, FirstChild, Neighbours.Count, NeighbourFlags.Connect);
        Neighbours.AddNacks(
            nacks,
            Step.Done,
            FirstChild,
            Neighbours.Count,
            NeighbourFlags.Done,
            among: NeighbourFlags.MyChild
        );
    }
}
