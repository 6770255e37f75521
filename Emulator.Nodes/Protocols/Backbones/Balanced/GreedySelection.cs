using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Balanced;

/// <summary>
/// The backbone grows from the source. A sensor that hears a relay takes it for its parent, which tells its neighbours
/// that it is covered. If one of them is still uncovered when its <see cref="ContentionTimer"/> wins, it relays too.
/// </summary>
internal sealed class GreedySelection(ElectionContext context, ContentionTimer contention, decimal threshold)
    : RelaySelection(context)
{
    /// <summary>
    /// The threshold does not end a backbone before its relays have spent so many times what the election cost them.
    /// </summary>
    private const int ElectionsWorth = 12;

    private readonly Energy _batteryAtStart = context.Sensor.Battery;
    private SensorId? _parent;
    private int _depth;
    private bool _hasVolunteered;
    private bool _hasLostRelay;
    private int _covered;

    public override SimTime ExtraRetryDelay => new(ContentionTimer.SlotTime(Sensor, Queue).Microseconds / 2);

    public override Energy EnergyBudget =>
        new(
            (long)
                Math.Clamp(
                    threshold < 1
                        ? (decimal)(_batteryAtStart - Sensor.Battery).Quanta * ElectionsWorth / (1 - threshold)
                        : 0,
                    Sensor.Battery.Quanta,
                    long.MaxValue
                )
        );

    protected override int FirstChild => Neighbours.FirstAfterSource;

    private bool IsCovered => Sensor.IsSource || _parent is not null;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        contention.Hear(sender.Id, frame);

        // Most sensors never say that they do not relay. Their report says it for them.
        if (frame is Done)
            sender.Add(NeighbourFlags.Connect | NeighbourFlags.NotMember);

        // Its children have finished, and will take no other parent.
        _hasLostRelay |= frame is Withdraw && sender.Has(NeighbourFlags.MyChild) && sender.Has(NeighbourFlags.Stays);
    }

    public override Decision? Advance()
    {
        if (!IsCovered && !TryConnect())
            return null;
        if (!_hasVolunteered && !Sensor.IsSource && (!IsAble || AreAllCovered()))
            return Leave();
        if (!_hasVolunteered && (Sensor.IsSource || contention.HasWon()))
        {
            _hasVolunteered = true;

            // Each neighbour that missed this would make another sensor volunteer.
            Sent.Send(Step.Verdict, new Stay(Sent.Election, _depth), copies: Sensor.FramesCanFade ? 3 : 1);
        }

        if (!_hasVolunteered || !HaveOthersFinished())
            return null;
        Decision decision =
            Sensor.IsSource || MayHaveChild() ? new Decision(IsRelay: true, _parent, _parent, _depth) : Leave();
        return decision with { HasLostRelay = _hasLostRelay };
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (IsCovered)
            Neighbours.AddNacks(nacks, Step.Connect, FirstChild, Neighbours.Count, NeighbourFlags.Connect);
        if (_hasVolunteered)
            NackUnfinished(nacks);
    }

    /// <summary>A neighbour that is still uncovered may have missed this sensor's offer.</summary>
    public override void BeforeNacking(List<Nack> nacks)
    {
        if (nacks.Exists(nack => nack.Step == Step.Connect))
            Sent.Repeat(Step.Verdict);
    }

    public override void Restart()
    {
        base.Restart();
        _covered = 0;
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

    private bool AreAllCovered()
    {
        _covered = Math.Max(_covered, FirstChild);
        while (_covered < Neighbours.Count && Neighbours[_covered].Has(NeighbourFlags.Connect))
            _covered++;
        return _covered >= Neighbours.Count;
    }

    /// <summary>A neighbour that was given up before its choice was heard may have chosen this sensor.</summary>
    private bool MayHaveChild()
    {
        foreach (ref Neighbour neighbour in Neighbours.All)
        {
            bool isUnaccounted =
                neighbour.IsGone
                && neighbour.Has(NeighbourFlags.HearsMe)
                && !neighbour.Has(NeighbourFlags.Connect | NeighbourFlags.Withdrawn);
            if (isUnaccounted || neighbour.Has(NeighbourFlags.MyChild | NeighbourFlags.Done))
                return true;
        }

        return false;
    }

    /// <summary>A volunteer that nobody chose takes its offer back.</summary>
    private Decision Leave()
    {
        if (_hasVolunteered)
            Sent.Send(Step.Verdict, new Prune(Sent.Election));
        else
            Sent.AnswerWith(Step.Verdict, new Prune(Sent.Election));
        return new Decision(IsRelay: false, _parent, _parent, _depth);
    }
}
