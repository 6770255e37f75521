using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Returns the key that orders the sensors of one layer, highest first.</summary>
/// <param name="build">The number of the backbone that is being built, counted from 1.</param>
/// <param name="degree">The sensor's number of neighbours.</param>
internal delegate long OrderKey(int build, int degree);

/// <summary>
/// Neighbour discovery and layering, with which every election begins. These are EMCDS's steps 1 and 2, layer and
/// order. Sensors first find their neighbours. Ranks then spread from the source, and a sensor takes its layer only
/// from an able neighbour that is known to hear it. A sensor is "able" if it can pay for one reception and one
/// transmission.
/// </summary>
internal abstract class Discovery(ElectionContext context, OrderKey key)
{
    /// <summary>About how many frames a sensor sends after its rank. Each is half the size of a data frame.</summary>
    private const int FramesAfterRank = 6;

    /// <summary>This key puts a sensor last in its layer, so that it relays only if nobody else can.</summary>
    private const long NearlyExhaustedKey = -1;

    private bool _hasWaitedForOwnLayer;

    /// <summary>This is decided once, as the rank goes out, so that every neighbour has the same answer.</summary>
    public bool IsAble => Sent.Rank?.IsAble == true;

    /// <summary>
    /// Whether this sensor knows everyone that it must wait for. An able one gives all its neighbours a layer, and so
    /// waits for them all. One that is not able may have neighbours that never get one, and needs only those no deeper.
    /// </summary>
    public bool IsComplete =>
        Sent.Rank is not null && (IsAble ? Neighbours.UnresolvedCount == 0 : _hasWaitedForOwnLayer);

    protected Sensor Sensor => context.Sensor;

    protected JitterQueue Queue => context.Queue;

    protected RetransmitBuffer Sent => context.Sent;

    protected NeighbourTable Neighbours => context.Neighbours;

    protected int? Layer { get; set; }

    protected int Build { get; set; }

    /// <summary>Makes this sensor known to its neighbours.</summary>
    public abstract void Begin();

    public abstract void BeginAtSource(int build);

    /// <summary>Called when a neighbour gets a position in the order. It may give this sensor its layer.</summary>
    public abstract void OnNeighbourRanked(in Neighbour neighbour);

    /// <summary>Returns whether a NACK from that neighbour is to be answered from the retransmit buffer.</summary>
    public virtual bool MayAnswer(SensorId requester, NackFrame request) => true;

    /// <summary>How many copies of a frame it usually takes to cross the link to that neighbour.</summary>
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
            _hasWaitedForOwnLayer = true;
    }

    /// <summary>
    /// An able sensor that has ranked asks for every missing rank. One with no layer yet asks only the neighbours that
    /// may give it one.
    /// </summary>
    public virtual void ListNacks(List<Nack> nacks)
    {
        bool hasRanked = Sent.Rank is not null;
        bool awaitsRanks = hasRanked ? IsAble : Layer is null;
        if (!awaitsRanks)
            return;
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            if (neighbour.IsUnresolved && (hasRanked || MayGiveLayer(neighbour)))
                nacks.Add(new Nack(neighbour.Id, Step.Rank));
        }
    }

    protected abstract void OnTimerBeforeRank();

    protected void SendRank()
    {
        ImmutableArray<int> heard = Neighbours.Addresses(unless: NeighbourFlags.Excluded);
        bool isAble = IsAbleAfter(elections: 1, heard.Length);
        bool isNearlyExhausted = isAble && !IsAbleAfter(elections: 3, heard.Length);
        long ownKey = isNearlyExhausted ? NearlyExhaustedKey : key(Build, heard.Length);
        Sent.Send(Step.Rank, new Rank(Sent.Election, Build, Layer!.Value, ownKey, isAble, heard));
        if (!isAble)
            Sensor.SetTimer(TimerIds.Discovery, Queue.HopTime);
    }

    private static bool MayGiveLayer(in Neighbour neighbour)
    {
        if (neighbour.Has(NeighbourFlags.Rank))
            return neighbour.Has(NeighbourFlags.Able);

        // Any other flag comes from a later step, and so shows that its rank was lost.
        return neighbour.Has(~(NeighbourFlags.Heard | NeighbourFlags.HearsMe));
    }

    /// <summary>Whether this sensor could still relay after paying for that many elections' control frames.</summary>
    private bool IsAbleAfter(int elections, int degree)
    {
        int bytes = Sensor.DataFrameBytes / 2;
        Energy round =
            Sensor.CostToTransmit(FrameClass.Control, bytes)
            + (Sensor.CostToReceive(FrameClass.Control, bytes) * degree);
        return Sensor.Battery - (round * FramesAfterRank * elections) >= Role.RelayCostOf(Sensor, copies: 1);
    }
}
