using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Balanced;

/// <summary>
/// Grows the backbone greedily from the source. A sensor that hears a relay takes it as its parent, which tells its
/// neighbours that it is covered. If one of them is still uncovered when its <see cref="ContentionTimer"/> wins, it
/// volunteers to relay too.
/// </summary>
internal sealed class GreedySelection(ElectionContext context, ContentionTimer contention, decimal threshold)
    : RelaySelection(context)
{
    /// <summary>The threshold ends a backbone only once its relays have spent this multiple of its election.</summary>
    private const int MinElectionCostMultiple = 12;

    private readonly Energy _batteryAtStart = context.Sensor.Battery;
    private SensorId? _parent;
    private int _depth;
    private bool _hasVolunteered;
    private bool _hasLostRelay;
    private int _coveredCursor;

    public override SimTime ExtraRetryDelay => new(ContentionTimer.SlotTime(Sensor, Queue).Microseconds / 2);

    /// <summary>The battery, overstated if need be so that costly elections do not follow too closely.</summary>
    public override Energy EnergyBudget
    {
        get
        {
            decimal electionCost = (_batteryAtStart - Sensor.Battery).Quanta;
            decimal minBudget = threshold < 1 ? electionCost * MinElectionCostMultiple / (1 - threshold) : 0;
            return new Energy((long)Math.Clamp(minBudget, Sensor.Battery.Quanta, long.MaxValue));
        }
    }

    protected override int FirstPossibleChild => Neighbours.FirstAfterSource;

    private bool IsCovered => Sensor.IsSource || _parent is not null;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        contention.Hear(sender.Id, frame);

        // Most sensors never say that they do not relay. Their report implies it.
        if (frame is Done)
            sender.Add(NeighbourFlags.Connect | NeighbourFlags.NotCandidate);

        // The children of a relay that withdraws have finished, and will take no other parent.
        _hasLostRelay |= frame is Withdraw && sender.Has(NeighbourFlags.MyChild) && sender.Has(NeighbourFlags.Stays);
    }

    public override Decision? Advance()
    {
        if (!IsCovered && !TryConnect())
            return null;
        if (!_hasVolunteered)
        {
            if (!Sensor.IsSource && (!IsAble || AreAllNeighboursCovered()))
                return DecideNotToRelay();
            if (!Sensor.IsSource && !contention.TryWin())
                return null;
            Volunteer();
        }

        if (!HaveOthersFinished())
            return null;
        Decision decision =
            Sensor.IsSource || MayHaveChild()
                ? new Decision(IsRelay: true, _parent, ReportsTo: _parent, _depth)
                : DecideNotToRelay();
        return decision with { HasLostRelay = _hasLostRelay };
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (IsCovered)
            Neighbours.AddNacks(nacks, Step.Connect, FirstPossibleChild, Neighbours.Count, NeighbourFlags.Connect);
        if (_hasVolunteered)
            NackUnfinished(nacks);
    }

    /// <summary>A neighbour that is still uncovered may have missed this sensor's <see cref="Stay"/>.</summary>
    public override void BeforeNacking(List<Nack> nacks)
    {
        if (nacks.Exists(nack => nack.Step == Step.Connect))
            Sent.Repeat(Step.Verdict);
    }

    public override void Restart()
    {
        base.Restart();
        _coveredCursor = 0;
    }

    private bool TryConnect()
    {
        if (Neighbours.First(Neighbours.Count, NeighbourFlags.Stays, unless: NeighbourFlags.Pruned) is not { } relay)
            return false;
        _parent = relay.Id;
        _depth = relay.Depth + 1;
        Sent.Send(Step.Connect, new Connect(Sent.Election, relay.Id));
        return true;
    }

    private void Volunteer()
    {
        _hasVolunteered = true;

        // Each neighbour that missed this frame would make another sensor volunteer, so it is repeated on fading links.
        Sent.Send(Step.Verdict, new Stay(Sent.Election, _depth), copies: Sensor.FramesCanFade ? 3 : 1);
    }

    private bool AreAllNeighboursCovered()
    {
        _coveredCursor = Math.Max(_coveredCursor, FirstPossibleChild);
        while (_coveredCursor < Neighbours.Count && Neighbours[_coveredCursor].Has(NeighbourFlags.Connect))
            _coveredCursor++;
        return _coveredCursor >= Neighbours.Count;
    }

    private bool MayHaveChild()
    {
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            // A neighbour that was given up before its choice was heard may have chosen this sensor.
            bool isChoiceUnknown =
                neighbour.IsGone
                && neighbour.Has(NeighbourFlags.HearsMe)
                && !neighbour.Has(NeighbourFlags.Connect | NeighbourFlags.Withdrawn);
            if (isChoiceUnknown || neighbour.Has(NeighbourFlags.MyChild | NeighbourFlags.Done))
                return true;
        }

        return false;
    }

    /// <summary>A volunteer that nobody chose takes its offer back. Any other sensor says so only if asked.</summary>
    private Decision DecideNotToRelay()
    {
        if (_hasVolunteered)
            Sent.Send(Step.Verdict, new Prune(Sent.Election));
        else
            Sent.AnswerWith(Step.Verdict, new Prune(Sent.Election));
        return new Decision(IsRelay: false, _parent, ReportsTo: _parent, _depth);
    }
}
