using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Planners.Bounds;

/// <summary>
/// Finds the largest number of broadcasts that can flow from the source to every sensor, if a sensor forwards only what
/// it can pay for after receiving them all. The number starts at what the smallest battery can receive. Whenever a cut
/// blocks the flow, it falls to what that cut can afford.
/// </summary>
/// <remarks>
/// A sensor that the full flow reaches is <i>supplied</i>, and stays so as the number falls. No smaller cut separates
/// it from the source, so later flows may start from it, and most searches end within a hop or two.
/// </remarks>
internal sealed class BottleneckCut
{
    private readonly Network _network;
    private readonly BatteryLevels _batteries;
    private readonly bool[] _isSupplied;

    /// <summary>A lower bound on the flow that each sensor can get from its supplied neighbours.</summary>
    private readonly double[] _suppliedCapacity;

    public BottleneckCut(Network network, BatteryLevels batteries)
    {
        _network = network;
        _batteries = batteries;
        _isSupplied = new bool[network.Count];
        _suppliedCapacity = new double[network.Count];
        int[] sensors = [.. Enumerable.Range(0, network.Count).Where(sensor => network.Layer(sensor) > 0)];
        long smallest = sensors.Min(sensor => batteries.Remaining[sensor]);
        Sensors = Array.FindAll(sensors, sensor => batteries.Remaining[sensor] == smallest);
        Broadcasts = (double)smallest / batteries.ReceiveCost;

        // Scattered targets keep the searches short even on a ring. The order does not change the number.
        var flow = new VertexMaxFlow(network, _isSupplied, Capacity);
        Supply(network.Source);
        foreach (int target in sensors.OrderBy(sensor => Hashing.Combine(0, (ulong)sensor)))
        {
            if (_isSupplied[target])
                continue;
            while (flow.MinCutBelow(Broadcasts, target) is { } cut)
            {
                double affordable = AffordableBroadcasts(cut);
                if (affordable >= Broadcasts)
                    break;
                Sensors = cut;
                Broadcasts = affordable;
            }

            Supply(target);
        }

        if (Broadcasts < (double)smallest / batteries.ReceiveCost && !Separates(Sensors))
        {
            throw new InvalidOperationException(
                "The planner is wrong. Its bottleneck separates no sensor from the source."
            );
        }
    }

    public double Broadcasts { get; }

    /// <summary>
    /// The cut in order of index, or the sensors with the smallest battery if receiving alone sets the limit.
    /// </summary>
    public int[] Sensors { get; }

    private double TransmitCost(int sensor) => _batteries.RelayCost[sensor] - _batteries.ReceiveCost;

    private double Capacity(int sensor) =>
        sensor == _network.Source || TransmitCost(sensor) == 0
            ? double.PositiveInfinity
            : Math.Max(0, _batteries.Remaining[sensor] - (Broadcasts * _batteries.ReceiveCost)) / TransmitCost(sensor);

    /// <summary>The number of broadcasts that equals the cut's summed capacity.</summary>
    private double AffordableBroadcasts(int[] cut) =>
        cut.Sum(sensor => _batteries.Remaining[sensor] / TransmitCost(sensor))
        / (1 + cut.Sum(sensor => _batteries.ReceiveCost / TransmitCost(sensor)));

    /// <summary>
    /// Marks a sensor as supplied, and with it every sensor whose supplied neighbours then offer enough flow.
    /// </summary>
    private void Supply(int first)
    {
        _isSupplied[first] = true;
        var frontier = new Stack<int>([first]);
        while (frontier.TryPop(out int sensor))
        {
            double capacity = Capacity(sensor);
            foreach (int listener in _network.Links.Listeners(sensor))
            {
                if (_isSupplied[listener])
                    continue;
                _suppliedCapacity[listener] += capacity;
                if (_suppliedCapacity[listener] < Broadcasts * (1 - VertexMaxFlow.Tolerance))
                    continue;
                _isSupplied[listener] = true;
                frontier.Push(listener);
            }
        }
    }

    private bool Separates(int[] cut)
    {
        int[] layers = _network.Links.Layers(_network.Source, _ => true, sensor => Array.BinarySearch(cut, sensor) < 0);
        return layers.Count(layer => layer != LinkTable.NoLayer) < _network.Reachable;
    }
}
