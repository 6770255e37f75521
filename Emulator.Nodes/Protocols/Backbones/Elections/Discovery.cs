using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// How every election begins: EMCDS's steps 1 and 2, layer and order. Sensors first find their neighbours. Ranks then
/// spread from the source, and a sensor takes its layer only from an able neighbour that is known to hear it.
/// </summary>
/// <param name="context">This sensor in this election.</param>
/// <param name="key">The sensor's key in the order, from the build's number and its degree.</param>
internal abstract class Discovery(ElectionContext context, Func<int, int, long> key)
{
    /// <summary>About how many frames each sensor has still to send. They are half the size of a data frame.</summary>
    private const int FramesAfterRank = 6;

    private bool _hasWaitedForPeers;

    /// <summary>Judged once, as the rank goes out, so that every neighbour works from the same answer.</summary>
    public bool IsAble => Sent.Rank?.IsAble == true;

    /// <summary>
    /// Whether this sensor knows everyone that it must wait for. An able one gives all its neighbours a layer, and so
    /// waits for them all. One that is not able may have neighbours that never get one, and needs only those no deeper.
    /// </summary>
    public bool IsComplete => Sent.Rank is not null && (IsAble ? Neighbours.UnresolvedCount == 0 : _hasWaitedForPeers);

    protected Sensor Sensor => context.Sensor;

    protected JitterQueue Queue => context.Queue;

    protected RetransmitBuffer Sent => context.Sent;

    protected NeighbourTable Neighbours => context.Neighbours;

    protected int? Layer { get; set; }

    protected int Build { get; set; }

    /// <summary>Makes this sensor known to its neighbours.</summary>
    public abstract void Begin();

    public abstract void BeginAtSource(int build);

    /// <summary>That neighbour has just got a place in the order.</summary>
    public abstract void Admit(in Neighbour neighbour);

    /// <summary>Returns whether a NACK from that neighbour is to be answered from the retransmit buffer.</summary>
    public virtual bool MayAnswer(SensorId asker, NackFrame ask) => true;

    /// <summary>How many copies of a frame it takes to cross that link, as a rule.</summary>
    public virtual int CopiesFor(SensorId neighbour) => 1;

    public virtual void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        if (frame is not Rank rank)
            return;
        Build = rank.Build;
        sender.Layer = rank.Layer;
        sender.Key = rank.Key;
        sender.Add(rank.IsAble ? NeighbourFlags.Rank | NeighbourFlags.Able : NeighbourFlags.Rank);
        if (rank.Lists(Sensor.Id))
            sender.Add(NeighbourFlags.HearsMe);
    }

    public void OnTimer()
    {
        if (Sent.Rank is null)
            OnTimerBeforeRank();
        else
            _hasWaitedForPeers = true;
    }

    /// <summary>With no layer yet, a sensor asks only those that show signs of having one.</summary>
    public virtual void ListNacks(List<Nack> nacks)
    {
        if (Sent.Rank is null ? Layer is not null : !IsAble)
            return;
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            bool mayGiveLayer = neighbour.Has(NeighbourFlags.Rank)
                ? neighbour.Has(NeighbourFlags.Able)
                : neighbour.Has(~(NeighbourFlags.Heard | NeighbourFlags.HearsMe));
            if (neighbour.IsUnresolved && (Sent.Rank is not null || mayGiveLayer))
                nacks.Add(new Nack(neighbour.Id, Step.Rank));
        }
    }

    protected abstract void OnTimerBeforeRank();

    protected void SendRank()
    {
        ImmutableArray<int> heard = Neighbours.Addresses(unless: NeighbourFlags.Excluded);
        bool isAble = IsAbleAfter(1, heard.Length);

        // One that would be nearly spent goes last in its layer, and relays only if nobody else can.
        long ownKey = isAble && !IsAbleAfter(3, heard.Length) ? -1 : key(Build, heard.Length);
        Sent.Send(Step.Rank, new Rank(Sent.Election, Build, Layer!.Value, ownKey, isAble, heard));
        if (!isAble)
            Sensor.SetTimer(TimerIds.Discovery, Queue.HopTime);
    }

    /// <summary>Where control frames cost energy, a sensor must first get through the rest of the election.</summary>
    private bool IsAbleAfter(int elections, int degree)
    {
        int bytes = Sensor.DataFrameBytes;
        Energy round =
            Sensor.CostToTransmit(FrameClass.Control, bytes / 2)
            + (Sensor.CostToReceive(FrameClass.Control, bytes / 2) * degree);
        return Sensor.Battery - (round * FramesAfterRank * elections) >= Role.RelayCostOf(Sensor, copies: 1);
    }
}
