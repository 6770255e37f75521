using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Balanced;

/// <summary>Says that the sender is about to relay, unless a neighbour claims the same sensors at less cost.</summary>
internal sealed record Claim(long Election, int Cost) : ElectionFrame(Election);

/// <summary>
/// Timer-based contention: a covered sensor waits for a time that grows with its cost, and then volunteers to relay.
/// Much energy and many uncovered neighbours make the cost low. All waits count from the start of the election, so a
/// sensor with little energy gets its turn only after those with more have covered all that they can.
/// </summary>
/// <param name="context">This sensor in this election.</param>
/// <param name="exponent">How much energy counts against coverage.</param>
/// <param name="keyIfNeverRelayed">The reference for its energy, which is much the same on every sensor.</param>
internal sealed class ContentionTimer(ElectionContext context, int exponent, long keyIfNeverRelayed)
{
    /// <summary>Cost is a base-2 logarithm in fixed point. This much cost adds one slot to the wait.</summary>
    private const int CostPerSlot = 256;

    /// <summary>Above this cost the wait grows more slowly, so that the last resort comes within an interval.</summary>
    private const int CostKnee = 20 * CostPerSlot;

    private const int SlopeDivisorAboveKnee = 6;

    /// <summary>Sensors that are covered after their turn keep their order, with waits shortened by this.</summary>
    private const int LateSpeedup = 64;

    /// <summary>A rival needs this many hops to volunteer and to hear from its children.</summary>
    private const int RivalHops = 3;

    private readonly Sensor _sensor = context.Sensor;
    private readonly NeighbourTable _neighbours = context.Neighbours;
    private readonly SimTime _electionStart = context.Sensor.Now;
    private readonly Dictionary<SensorId, ImmutableArray<int>> _neighbourLists = [];
    private readonly List<(SensorId Sensor, int Cost, SimTime Until)> _rivals = [];
    private readonly List<SensorId> _relays = [];
    private SimTime? _coveredAt;
    private SimTime _nextCheck;
    private int? _claimedCost;

    /// <summary>A frame that is sent now has arrived after this time.</summary>
    private SimTime HopTime => context.Queue.HopTime + new SimTime(1);

    /// <summary>
    /// A slot is long enough for a wave of volunteers, and short beside the traffic interval. Where frames collide a
    /// hop is a hundred times slower, so the slot may take more of the interval: delaying broadcasts is the lesser
    /// harm.
    /// </summary>
    public static SimTime SlotTime(Sensor sensor, JitterQueue queue)
    {
        int slotsPerInterval = sensor.FramesCanCollide ? 8 : 40;
        return SimTime.Min(queue.HopTime * 250, new SimTime(sensor.TrafficInterval.Microseconds / slotsPerInterval));
    }

    public void Hear(SensorId sender, ElectionFrame frame)
    {
        switch (frame)
        {
            case Rank rank:
                _neighbourLists[sender] = rank.Heard;
                break;
            case Claim claim:
                AddRival(sender, claim.Cost);
                break;
            case Stay:
                AddRival(sender, int.MinValue);
                if (!_relays.Contains(sender))
                    _relays.Add(sender);
                break;
        }
    }

    /// <summary>
    /// Waits for this sensor's turn, sends a claim, and listens for one hop. Returns true if no better claim has come
    /// by then. Call it while this sensor is covered and a neighbour is not.
    /// </summary>
    public bool TryWin()
    {
        // A turn only ever moves later, so there is no need to work it out again before it comes.
        if (_sensor.Now < _nextCheck)
            return false;
        int[] uncovered = UncoveredNeighbours();
        int cost = Cost(context.Queue.IsLossy ? uncovered.Sum(ProbabilityOfBeingUncovered) : uncovered.Length);
        SimTime turn = SimTime.Max(TurnFor(cost), DeferUntil(_claimedCost ?? cost, uncovered));
        if (turn > _sensor.Now)
        {
            _claimedCost = null;
            CheckAgainAt(turn);
            return false;
        }

        if (_claimedCost is not null)
            return true;
        context.Sent.SendUnreliably(new Claim(context.Sent.Election, cost));
        _claimedCost = cost;
        CheckAgainAt(_sensor.Now + HopTime);
        return false;
    }

    /// <summary>Exact at powers of two and linear between them. Unlike Math.Log2, every machine agrees on it.</summary>
    private static double ApproximateLog2(double value) =>
        Math.ILogB(value) + Math.ScaleB(value, -Math.ILogB(value)) - 1;

    private void AddRival(SensorId rival, int cost) => _rivals.Add((rival, cost, _sensor.Now + (HopTime * RivalHops)));

    private void CheckAgainAt(SimTime time)
    {
        _nextCheck = time;
        _sensor.SetTimer(TimerIds.Selection, time - _sensor.Now);
    }

    private int[] UncoveredNeighbours() =>
        [
            .. Enumerable
                .Range(_neighbours.FirstAfterSource, _neighbours.Count - _neighbours.FirstAfterSource)
                .Where(position => !_neighbours[position].Has(NeighbourFlags.Connect))
                .Select(position => _neighbours[position].Id.Index),
        ];

    /// <summary>
    /// The logarithm of 1 / (coverage * energy ^ exponent), with both taken as shares of the best in the neighbourhood.
    /// It is 0 for a sensor with the most energy and the most neighbours, if all of those are uncovered.
    /// </summary>
    private int Cost(double uncovered)
    {
        long ownKey = Math.Max(1, context.Sent.Rank!.Key);
        long maxKey = Math.Max(ownKey, keyIfNeverRelayed);
        int maxDegree = _neighbours.Count;
        for (int position = _neighbours.FirstAfterSource; position < _neighbours.Count; position++)
        {
            maxKey = Math.Max(maxKey, _neighbours[position].Key);
            maxDegree = Math.Max(maxDegree, _neighbourLists[_neighbours[position].Id].Length);
        }

        double coverageCost = ApproximateLog2(maxDegree / uncovered);
        double energyCost = ApproximateLog2((double)maxKey / ownKey);
        return (int)(CostPerSlot * (coverageCost + (exponent * energyCost)));
    }

    /// <summary>On a lossy radio, a silent neighbour of a known relay is most likely covered all the same.</summary>
    private double ProbabilityOfBeingUncovered(int address) =>
        _relays.Exists(relay => CoversAny(relay, [address])) ? 1.0 / 16 : 1;

    private SimTime TurnFor(int cost)
    {
        long wait = Math.Min(cost, CostKnee + ((cost - CostKnee) / SlopeDivisorAboveKnee));
        long slot = SlotTime(_sensor, context.Queue).Microseconds;
        SimTime regularTurn = _electionStart + new SimTime(slot * wait / CostPerSlot);

        // The neighbours that were covered together with this sensor take a hop to say so.
        _coveredAt ??= _sensor.Now;
        long lateSlot = Math.Max(slot / LateSpeedup, Math.Min(slot, context.Queue.HopTime.Microseconds));
        SimTime lateTurn = _coveredAt.Value + HopTime + new SimTime(lateSlot * wait / CostPerSlot);
        return SimTime.Max(regularTurn, lateTurn);
    }

    /// <summary>The time by which all cheaper rivals for these sensors will have acted.</summary>
    private SimTime DeferUntil(int cost, int[] uncovered)
    {
        _rivals.RemoveAll(rival => rival.Until <= _sensor.Now);
        SimTime latest = SimTime.Zero;
        foreach (var (rival, rivalCost, until) in _rivals)
        {
            bool isCheaper = (rivalCost, rival.Index).CompareTo((cost, _sensor.Id.Index)) < 0;
            if (isCheaper && CoversAny(rival, uncovered))
                latest = SimTime.Max(latest, until);
        }

        return latest;
    }

    private bool CoversAny(SensorId neighbour, int[] addresses) =>
        _neighbourLists.TryGetValue(neighbour, out ImmutableArray<int> list)
        && Array.Exists(addresses, address => list.AsSpan().BinarySearch(address) >= 0);
}
