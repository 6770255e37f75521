using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>
/// EMCDS's steps 3 to 5: MIS, connect and drop leaves. Each step scans the neighbours in order, stops at the first one
/// that it has not yet heard from, and resumes there after the next frame.
/// </summary>
/// <param name="sensor">This sensor.</param>
/// <param name="sent">The frames that it has sent in this election.</param>
/// <param name="neighbours">What it has heard in this election.</param>
/// <param name="sharesConnectors">Whether a sensor prefers a connector that an earlier sensor has recruited.</param>
internal sealed class DominatingSet(
    Sensor sensor,
    RetransmitBuffer sent,
    NeighbourTable neighbours,
    bool sharesConnectors
)
{
    private MisState _state;
    private bool _hasMisNeighbour;
    private SensorId? _offeredTo;

    // Where the scans of steps 3, 4 and 5 resume. The last counts from the first later neighbour.
    private int _misCursor;
    private int _parentCursor;
    private int _childCursor;

    /// <summary>The parent of steps 3 and 4. Pruning may take it out of the backbone.</summary>
    public SensorId? Parent { get; private set; }

    /// <summary>Whether this sensor is in D after step 5, or null until that is known.</summary>
    public bool? IsMember { get; private set; }

    /// <summary>Whether every neighbour that could have been its parent is gone.</summary>
    public bool IsOrphan { get; private set; }

    private bool IsAble => sent.Rank!.IsAble;

    private bool IsCovered => _state == MisState.Covered;

    public void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        NeighbourFlags flags = frame switch
        {
            Mis { Standing: MisState.Independent } => EmcdsFlags.Mis | EmcdsFlags.Independent,
            Mis { Standing: MisState.Covered } => EmcdsFlags.Mis | EmcdsFlags.Covered,
            Mis => EmcdsFlags.Mis,
            Offer offer when offer.To == sensor.Id => EmcdsFlags.OfferToMe,
            Member member => member.IsMember ? EmcdsFlags.Member : EmcdsFlags.NotMember,

            // Only members reach step 6, so its outcome replaces a Member frame that was lost.
            Prune or Stay => EmcdsFlags.Member,
            _ => NeighbourFlags.None,
        };
        sender.Add(flags);

        // While this sensor is undecided only an earlier neighbour can have joined, because later ones wait for it.
        _hasMisNeighbour |= frame is Mis { Standing: MisState.Independent } && sender.TakesPart;
    }

    /// <inheritdoc cref="RelaySelection.Restart"/>
    public void Restart()
    {
        _misCursor = 0;
        _parentCursor = 0;
        _childCursor = 0;
    }

    public void Advance()
    {
        if (_state == MisState.Unknown && !TryMis())
            return;
        if (Parent is null && !sensor.IsSource)
            TryConnect();
        if (IsMember is null)
            TryDropLeaf();
    }

    public void ListNacks(List<Nack> nacks)
    {
        int earlier = neighbours.EarlierCount;
        if (_state == MisState.Unknown || (Parent is null && IsCovered))
        {
            neighbours.AddNacks(nacks, EmcdsSteps.Mis, 0, earlier, EmcdsFlags.Mis);
        }
        else if (Parent is null)
        {
            const NeighbourFlags Awaited = EmcdsFlags.OfferToMe | EmcdsFlags.MembershipKnown;
            neighbours.AddNacks(nacks, EmcdsSteps.Offer, 0, earlier, Awaited, among: NeighbourFlags.Able);
        }

        // Step 5 waits for the later neighbours.
        if (_state == MisState.Unknown || IsMember is not null)
            return;
        if (IsCovered)
        {
            const NeighbourFlags Awaited = EmcdsFlags.Mis | NeighbourFlags.Connect;
            neighbours.AddNacks(nacks, EmcdsSteps.Mis, earlier, neighbours.Count, Awaited);
        }

        neighbours.AddNacks(nacks, Step.Connect, earlier, neighbours.Count, NeighbourFlags.Connect);
    }

    /// <summary>Step 3, MIS: an able sensor with no earlier MIS neighbour joins the MIS.</summary>
    private bool TryMis()
    {
        for (; !_hasMisNeighbour && _misCursor < neighbours.EarlierCount; _misCursor++)
        {
            if (!neighbours[_misCursor].Has(EmcdsFlags.Mis))
                return false;
            _hasMisNeighbour = neighbours[_misCursor].Has(EmcdsFlags.Independent);
        }

        if (_hasMisNeighbour)
            _state = MisState.Covered;
        else
            _state = IsAble ? MisState.Independent : MisState.Uncovered;
        sent.Send(EmcdsSteps.Mis, new Mis(sent.Election, _state));
        return true;
    }

    /// <summary>
    /// Step 4, connect: a sensor takes its earliest earlier neighbour that is in D already, or else recruits the
    /// earliest able one. A covered sensor takes its earliest MIS neighbour instead, as step 3 says.
    /// </summary>
    private void TryConnect()
    {
        if (!sharesConnectors && !IsCovered)
            _parentCursor = neighbours.EarlierCount;
        for (; _parentCursor < neighbours.EarlierCount; _parentCursor++)
        {
            ref Neighbour neighbour = ref neighbours[_parentCursor];
            if (neighbour.Has(IsCovered ? EmcdsFlags.Independent : EmcdsFlags.Member))
                break;
            if (MayYetBeParent(neighbour))
                return;
        }

        Parent = _parentCursor < neighbours.EarlierCount ? neighbours[_parentCursor].Id : ChooseConnector();
        IsOrphan = Parent is null;
        if (Parent is { } parent)
            sent.Send(Step.Connect, new Connect(sent.Election, parent));
    }

    private bool MayYetBeParent(in Neighbour earlier)
    {
        if (IsCovered)
            return !earlier.Has(EmcdsFlags.Mis);
        return earlier.Has(NeighbourFlags.Able) && !earlier.Has(EmcdsFlags.OfferToMe | EmcdsFlags.NotMember);
    }

    /// <summary>The earliest able neighbour, preferring one that has not already left D.</summary>
    private SensorId? ChooseConnector() =>
        neighbours.First(neighbours.EarlierCount, NeighbourFlags.Able, unless: EmcdsFlags.NotMember)?.Id
        ?? neighbours.First(neighbours.EarlierCount, NeighbourFlags.Able)?.Id;

    /// <summary>Step 5, drop leaves: only the source and the parents stay in D.</summary>
    private void TryDropLeaf()
    {
        if (sensor.IsSource)
            IsMember = true;
        else
            IsMember = IsAble ? HasChild() : false;
        if (IsMember is not { } isMember)
            return;

        var member = new Member(sent.Election, isMember);
        sent.Send(EmcdsSteps.Member, member);
        sent.AnswerWith(EmcdsSteps.Offer, member);
        if (!isMember)
            sent.AnswerWith(Step.Verdict, member);
    }

    /// <summary>
    /// Returns null while a later neighbour may still choose this sensor. A covered sensor offers itself to those that
    /// seek a connector one at a time, in their order, so that none of them can count on what a later one chose.
    /// </summary>
    private bool? HasChild()
    {
        for (; neighbours.EarlierCount + _childCursor < neighbours.Count; _childCursor++)
        {
            ref Neighbour later = ref neighbours[neighbours.EarlierCount + _childCursor];
            if (later.Has(NeighbourFlags.MyChild))
                return true;
            if (later.Has(NeighbourFlags.Connect) || (IsCovered && later.Has(EmcdsFlags.Covered)))
                continue;
            if (sharesConnectors && IsCovered && later.Has(EmcdsFlags.Mis) && _offeredTo != later.Id)
            {
                _offeredTo = later.Id;
                sent.Send(EmcdsSteps.Offer, new Offer(sent.Election, later.Id));
            }

            return null;
        }

        return false;
    }
}
