using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>The outcome of a selection rule for one sensor.</summary>
/// <param name="IsRelay">Whether it forwards broadcasts.</param>
/// <param name="Parent">The relay from which it expects them, if it knows.</param>
/// <param name="ReportsTo">The neighbour named in its <see cref="Connect"/>, which gets its <see cref="Done"/>.</param>
/// <param name="Depth">An upper estimate of the hops that a broadcast takes to reach it.</param>
internal readonly record struct Decision(bool IsRelay, SensorId? Parent, SensorId? ReportsTo, int Depth)
{
    /// <summary>If not null, restricts the senders whose broadcasts it forwards.</summary>
    public SenderFilter? Filter { get; init; }

    /// <summary>Whether a relay below it has withdrawn, so that the source must elect again.</summary>
    public bool HasLostRelay { get; init; }
}

/// <summary>
/// A rule that selects relays: the part of an election in which the backbone protocols differ. It is advanced only once
/// the sensor knows its neighbours. On every sensor but the source, it must send a <see cref="Connect"/>. A rule that
/// has frames of its own also declares a <see cref="Step"/> and <see cref="NeighbourFlags"/> for them, so that lost
/// ones can be asked for.
/// </summary>
internal abstract class RelaySelection(ElectionContext context)
{
    private int _finishedCursor;

    /// <summary>Whether every neighbour that could have been this sensor's parent is gone.</summary>
    public virtual bool IsOrphan => false;

    /// <summary>Extra time between two NACKs, for a rule whose sensors keep silent on purpose.</summary>
    public virtual SimTime ExtraRetryDelay => SimTime.Zero;

    /// <summary>What this sensor, as a relay, adds to the energy that the rebuild threshold is a share of.</summary>
    public virtual Energy EnergyBudget => Sensor.Battery;

    protected Sensor Sensor => context.Sensor;

    protected JitterQueue Queue => context.Queue;

    protected RetransmitBuffer Sent => context.Sent;

    protected NeighbourTable Neighbours => context.Neighbours;

    /// <summary>Whether this sensor has the energy to relay, as it told its neighbours in its rank.</summary>
    protected bool IsAble => Sent.Rank!.IsAble;

    /// <summary>The position of the first neighbour that may take this sensor as its parent.</summary>
    protected virtual int FirstPossibleChild => Neighbours.EarlierCount;

    /// <summary>Records what a frame says. Any frame of the election may come, also before the first advance.</summary>
    public abstract void Hear(ref Neighbour sender, ElectionFrame frame);

    /// <summary>Takes every step that the frames so far allow. Returns null until this sensor may report.</summary>
    public abstract Decision? Advance();

    /// <summary>Lists the frames that the rule is waiting for.</summary>
    public abstract void ListNacks(List<Nack> nacks);

    /// <summary>Resets every scan of the neighbours, after their order has changed. Sent frames stay valid.</summary>
    public virtual void Restart() => _finishedCursor = 0;

    /// <summary>Called just before these NACKs are sent.</summary>
    public virtual void BeforeNacking(List<Nack> nacks) { }

    /// <summary>Whether this sensor knows which of its neighbours relay, and all its children have reported.</summary>
    protected bool HaveOthersFinished()
    {
        for (; _finishedCursor < Neighbours.Count; _finishedCursor++)
        {
            ref Neighbour neighbour = ref Neighbours[_finishedCursor];
            bool hasOtherParent = neighbour.Has(NeighbourFlags.Connect) && !neighbour.Has(NeighbourFlags.MyChild);
            bool mayBeMyChild = _finishedCursor >= FirstPossibleChild && !hasOtherParent;
            if (!neighbour.Has(NeighbourFlags.Verdict) || (mayBeMyChild && !neighbour.Has(NeighbourFlags.Done)))
                return false;
        }

        return true;
    }

    /// <summary>Lists the frames that <see cref="HaveOthersFinished"/> waits for.</summary>
    protected void NackUnfinished(List<Nack> nacks)
    {
        int firstChild = FirstPossibleChild;
        int end = Neighbours.Count;
        Neighbours.AddNacks(nacks, Step.Verdict, 0, end, NeighbourFlags.Verdict);
        Neighbours.AddNacks(nacks, Step.Connect, firstChild, end, NeighbourFlags.Connect);
        Neighbours.AddNacks(nacks, Step.Done, firstChild, end, NeighbourFlags.Done, among: NeighbourFlags.MyChild);
    }
}
