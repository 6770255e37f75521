using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>
/// Steps 3 to 5: MIS, connect and drop leaves. Each step walks through the neighbours in order, stops at the first
/// one that it has not yet heard from, and goes on from there after the next frame.
/// </summary>
/// <param name="sensor">The hardware.</param>
/// <param name="sent">What it has sent.</param>
/// <param name="neighbours">What it has heard.</param>
/// <param name="sharesConnectors">
/// Whether a sensor prefers a connector that an earlier one has already recruited.
/// </param>
internal sealed class DominatingSet(
    Sensor sensor,
    RetransmitBuffer sent,
    NeighbourTable neighbours,
    bool sharesConnectors
)
{
    private Standing _standing;
    private bool _hasIndependentNeighbour;
    private int _misPlace;
    private int _parentPlace;
    private int _laterPassed;
    private SensorId? _offeredTo;

    /// <summary>The parent of steps 3 and 4. Pruning may take it out of the backbone.</summary>
    public SensorId? Parent { get; private set; }

    /// <summary>Whether this sensor is in D after step 5, once that is known.</summary>
    public bool? IsMember { get; private set; }

    /// <summary>Whether everyone who could have been its parent is gone.</summary>
    public bool IsOrphan { get; private set; }

    private bool IsAble => sent.Rank!.IsAble;

    public void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        sender.Add(
            frame switch
            {
                Mis { Standing: Standing.Independent } => NeighbourFlags.Mis | NeighbourFlags.Independent,
                Mis { Standing: Standing.Covered } => NeighbourFlags.Mis | NeighbourFlags.Covered,
                Mis => NeighbourFlags.Mis,
                Offer offer when offer.To == sensor.Id => NeighbourFlags.OfferToMe,
                Member member => member.IsMember ? NeighbourFlags.Member : NeighbourFlags.NotMember,
                _ => NeighbourFlags.None,
            }
        );

        // While this sensor is undecided only an earlier neighbour can have joined, because later ones wait for it.
        _hasIndependentNeighbour |= frame is Mis { Standing: Standing.Independent } && sender.TakesPart;
    }

    /// <summary>The order has changed, so the walks start again. What has been said stands.</summary>
    public void Restart()
    {
        _misPlace = 0;
        _parentPlace = 0;
        _laterPassed = 0;
    }

    public void Advance()
    {
        if (_standing == Standing.Unknown && !TryMis())
            return;
        if (Parent is null && !sensor.IsSource)
            TryConnect();
        if (IsMember is null)
            TryDropLeaf();
    }

    public void ListNacks(List<Nack> nacks)
    {
        if (_standing == Standing.Unknown || (Parent is null && _standing == Standing.Covered))
        {
            neighbours.AddNacks(nacks, Step.Mis, 0, neighbours.EarlierCount, NeighbourFlags.Mis);
        }
        else if (Parent is null)
        {
            neighbours.AddNacks(
                nacks,
                Step.Offer,
                0,
                neighbours.EarlierCount,
                NeighbourFlags.OfferToMe | NeighbourFlags.Member | NeighbourFlags.NotMember,
                among: NeighbourFlags.Able
            );
        }

        if (_standing == Standing.Unknown || IsMember is not null)
            return;
        if (_standing == Standing.Covered)
        {
            neighbours.AddNacks(
                nacks,
                Step.Mis,
                neighbours.EarlierCount,
                neighbours.Count,
                NeighbourFlags.Mis | NeighbourFlags.Connect
            );
        }

        neighbours.AddNacks(nacks, Step.Connect, neighbours.EarlierCount, neighbours.Count, NeighbourFlags.Connect);
    }

    /// <summary>Step 3: an able sensor with no earlier MIS neighbour joins the MIS.</summary>
    private bool TryMis()
    {
        for (; !_hasIndependentNeighbour && _misPlace < neighbours.EarlierCount; _misPlace++)
        {
            if (!neighbours[_misPlace].Has(NeighbourFlags.Mis))
                return false;
            _hasIndependentNeighbour = neighbours[_misPlace].Has(NeighbourFlags.Independent);
        }

        _standing =
            _hasIndependentNeighbour ? Standing.Covered
            : IsAble ? Standing.Independent
            : Standing.Uncovered;
        sent.Send(Step.Mis, new Mis(sent.Election, _standing));
        return true;
    }

    /// <summary>
    /// Step 3: a covered sensor's parent is its earliest MIS neighbour. Step 4: any other's is its earliest earlier
    /// neighbour that is in D already, or else the earliest able one.
    /// </summary>
    private void TryConnect()
    {
        if (!sharesConnectors && _standing != Standing.Covered)
            _parentPlace = neighbours.EarlierCount;
        for (; _parentPlace < neighbours.EarlierCount; _parentPlace++)
        {
            ref Neighbour neighbour = ref neighbours[_parentPlace];
            if (
                _standing == Standing.Covered
                    ? neighbour.Has(NeighbourFlags.Independent)
                    : neighbour.Has(NeighbourFlags.Member)
            )
            {
                break;
            }

            if (
                _standing == Standing.Covered
                    ? !neighbour.Has(NeighbourFlags.Mis)
                    : neighbour.Has(NeighbourFlags.Able)
                        && !neighbour.Has(NeighbourFlags.OfferToMe | NeighbourFlags.NotMember)
            )
            {
                return;
            }
        }

        Parent =
            _parentPlace < neighbours.EarlierCount
                ? neighbours[_parentPlace].Id
                : neighbours.First(neighbours.EarlierCount, NeighbourFlags.Able, unless: NeighbourFlags.NotMember)?.Id
                    ?? neighbours.First(neighbours.EarlierCount, NeighbourFlags.Able)?.Id;
        IsOrphan = Parent is null;
        if (Parent is { } parent)
            sent.Send(Step.Connect, new Connect(sent.Election, parent));
    }

    private void TryDropLeaf()
    {
        IsMember = sensor.IsSource || !IsAble ? sensor.IsSource : HasChild();
        if (IsMember is not { } isMember)
            return;
        var member = new Member(sent.Election, isMember);
        sent.Send(Step.Member, member);
        sent.AnswerWith(Step.Offer, member);
        if (!isMember)
            sent.AnswerWith(Step.Verdict, member);
    }

    /// <summary>
    /// Step 5: only parents stay in D. A covered sensor becomes one by step 4, and offers itself to those who seek a
    /// connector strictly in their order, so that none of them can count on what a later one chose.
    /// </summary>
    private bool? HasChild()
    {
        for (; neighbours.EarlierCount + _laterPassed < neighbours.Count; _laterPassed++)
        {
            ref Neighbour later = ref neighbours[neighbours.EarlierCount + _laterPassed];
            if (later.Has(NeighbourFlags.MyChild))
                return true;
            if (
                later.Has(NeighbourFlags.Connect)
                || (_standing == Standing.Covered && later.Has(NeighbourFlags.Covered))
            )
            {
                continue;
            }

            if (
                sharesConnectors
                && _standing == Standing.Covered
                && later.Has(NeighbourFlags.Mis)
                && _offeredTo != later.Id
            )
            {
                _offeredTo = later.Id;
                sent.Send(Step.Offer, new Offer(sent.Election, later.Id));
            }

            return null;
        }

        return false;
    }
}
