using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Balanced;

/// <summary>I am about to relay, unless a neighbour that is less reluctant lays claim to the same sensors.</summary>
internal sealed record Claim(long Election, int Cost) : ElectionFrame(Election);

/// <summary>
/// Decides when a covered sensor volunteers. From the start of an election the cost that is tolerated rises at
/// the same pace everywhere. So a tired sensor's turn comes only after the rested ones have covered all that they can.
/// </summary>
/// <param name="context">This sensor in this election.</param>
/// <param name="exponent">How much energy counts against coverage.</param>
/// <param name="rested">
/// The key that it would have if it had never relayed, which is much the same for everyone.
/// </param>
internal sealed class ContentionTimer(ElectionContext context, int exponent, long rested)
{
    /// <summary>Cost is a logarithm, counted in so many parts of a doubling.</summary>
    private const int Parts = 256;

    /// <summary>
    /// Beyond so many doublings the wait grows more slowly, so that the last resort still comes within an interval.
    /// </summary>
    private const int CostKnee = 20;

    /// <summary>
    /// Sensors whose turn has passed when they are covered go in the same order, up to so many times faster.
    /// </summary>
    private const int LateSpeedup = 64;

    private readonly Sensor _sensor = context.Sensor;
    private readonly NeighbourTable _neighbours = context.Neighbours;
    private readonly SimTime _began = context.Sensor.Now;
    private readonly Dictionary<SensorId, ImmutableArray<int>> _around = [];
    private readonly List<(SensorId Sensor, int Cost, SimTime Until)> _rivals = [];
    private readonly List<SensorId> _relays = [];
    private SimTime? _coveredAt;
    private SimTime _nextLook;
    private int? _claimed;

    /// <summary>A frame that was sent now has arrived by then.</summary>
    private SimTime Hop => context.Queue.HopTime + new SimTime(1);

    /// <summary>
    /// How long the tolerated cost takes to double: ample for a wave of rested sensors, and short beside the traffic.
    /// Where frames collide a hop is a hundred times slower, and holding broadcasts back is the lesser harm.
    /// </summary>
    public static SimTime SlotTime(Sensor sensor, JitterQueue queue) =>
        SimTime.Min(
            queue.HopTime * 250,
            new SimTime(sensor.TrafficInterval.Microseconds / (sensor.FramesCanCollide ? 8 : 40))
        );

    public void Hear(SensorId sender, ElectionFrame frame)
    {
        // A rival needs three hops to volunteer and to hear from its children.
        if (frame is Rank rank)
            _around[sender] = rank.Heard;
        else if (frame is Claim or Stay)
            _rivals.Add((sender, frame is Claim claim ? claim.Cost : int.MinValue, _sensor.Now + (Hop * 3)));
        if (frame is Stay && !_relays.Contains(sender))
            _relays.Add(sender);
    }

    /// <summary>
    /// Waits its turn, claims, and listens for a hop. Call it while this sensor is covered and a neighbour is not.
    /// </summary>
    public bool HasWon()
    {
        // A turn only ever moves later.
        if (_sensor.Now < _nextLook)
            return false;
        int[] uncovered =
        [
            .. Enumerable
                .Range(_neighbours.FirstAfterSource, _neighbours.Count - _neighbours.FirstAfterSource)
                .Where(place => !_neighbours[place].Has(NeighbourFlags.Connect))
                .Select(place => _neighbours[place].Id.Index),
        ];
        int cost = Cost(context.Queue.IsLossy ? uncovered.Sum(ChanceOfBeingUncovered) : uncovered.Length);
        SimTime turn = SimTime.Max(Turn(cost), GiveWayUntil(_claimed ?? cost, uncovered));
        bool isTurn = turn <= _sensor.Now;
        if (isTurn && _claimed is not null)
            return true;
        if (isTurn)
            context.Sent.SendUnreliably(new Claim(context.Sent.Election, cost));
        (_claimed, _nextLook) = isTurn ? (cost, _sensor.Now + Hop) : ((int?)null, turn);
        _sensor.SetTimer(TimerIds.Selection, _nextLook - _sensor.Now);
        return false;
    }

    /// <summary>
    /// Exact at powers of two and straight between them. Unlike Math.Log2, it is the same on every machine.
    /// </summary>
    private static double Doublings(double value) => Math.ILogB(value) + Math.ScaleB(value, -Math.ILogB(value)) - 1;

    /// <summary>0 for a rested sensor whose neighbours, as many as anyone's around, are all uncovered.</summary>
    private int Cost(double uncovered)
    {
        long own = Math.Max(1, context.Sent.Rank!.Key);
        long richest = Math.Max(own, rested);
        int crowd = _neighbours.Count;
        for (int place = _neighbours.FirstAfterSource; place < _neighbours.Count; place++)
        {
            richest = Math.Max(richest, _neighbours[place].Key);
            crowd = Math.Max(crowd, _around[_neighbours[place].Id].Length);
        }
        return (int)(Parts * (Doublings(crowd / uncovered) + (exponent * Doublings((double)richest / own))));
    }

    /// <summary>
    /// Where frames get lost, a silent neighbour of a known relay is most likely covered all the same.
    /// </summary>
    private double ChanceOfBeingUncovered(int sensor) =>
        _relays.Exists(relay => Covers(relay, [sensor])) ? 1.0 / 16 : 1;

    private SimTime Turn(int cost)
    {
        long parts = Math.Min(cost, (CostKnee * Parts) + ((cost - (CostKnee * Parts)) / 6));
        long slot = SlotTime(_sensor, context.Queue).Microseconds;
        long hurried = Math.Max(slot / LateSpeedup, Math.Min(slot, context.Queue.HopTime.Microseconds));

        // Those that were covered with it take a hop to say so.
        _coveredAt ??= _sensor.Now;
        return SimTime.Max(
            _began + new SimTime(slot * parts / Parts),
            _coveredAt.Value + Hop + new SimTime(hurried * parts / Parts)
        );
    }

    private SimTime GiveWayUntil(int cost, int[] uncovered)
    {
        _rivals.RemoveAll(rival => rival.Until <= _sensor.Now);
        return _rivals
            .Where(rival =>
                (rival.Cost, rival.Sensor.Index).CompareTo((cost, _sensor.Id.Index)) < 0
                && Covers(rival.Sensor, uncovered)
            )
            .Aggregate(SimTime.Zero, (latest, rival) => SimTime.Max(latest, rival.Until));
    }

    private bool Covers(SensorId rival, int[] sensors) =>
        _around.TryGetValue(rival, out ImmutableArray<int> around)
        && Array.Exists(sensors, sensor => around.AsSpan().BinarySearch(sensor) >= 0);
}
