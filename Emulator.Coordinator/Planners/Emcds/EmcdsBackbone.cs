using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Emcds;

/// <summary>
/// Runs the six steps of EMCDS centrally, with the whole network in view. It shares no code with the protocol, so tests
/// can check one against the other. The dominators are the set that the paper calls D.
/// </summary>
internal sealed class EmcdsBackbone
{
    private const int None = -1;

    private readonly Network _network;
    private readonly LinkTable _links;
    private readonly int[] _rank;
    private readonly int[] _parent;
    private readonly bool[] _isDominator;

    /// <param name="network">Who hears whom. Only links that go both ways are used.</param>
    /// <param name="batteries">Says which sensors are alive, and which can pay to relay.</param>
    /// <param name="key">Orders the sensors of a layer, highest first.</param>
    public EmcdsBackbone(Network network, BatteryLevels batteries, Func<int, decimal> key)
    {
        _network = network;
        _links = network.Links.TwoWay;
        CanRelay = batteries.CanRelay;
        _rank = [.. Enumerable.Repeat(int.MaxValue, network.Count)];
        _parent = [.. Enumerable.Repeat(None, network.Count)];
        _isDominator = new bool[network.Count];

        Layers = _links.Layers(network.Source, batteries.IsAlive, batteries.CanRelay);
        Order =
        [
            .. Enumerable
                .Range(0, network.Count)
                .Where(sensor => Layers[sensor] != LinkTable.NoLayer)
                .OrderBy(sensor => Layers[sensor])
                .ThenByDescending(key),
        ];
        for (int rank = 0; rank < Order.Length; rank++)
            _rank[Order[rank]] = rank;
        ElectMis();
        Mis = [.. Order.Where(sensor => _isDominator[sensor])];
        Connect();
        Unpruned = Dominators();
        DropLeaves();
        Prune();
        Relays = Dominators();
    }

    public Func<int, bool> CanRelay { get; }

    public int[] Layers { get; }

    public int[] Order { get; }

    /// <summary>The maximal independent set, in <see cref="Order"/>.</summary>
    public int[] Mis { get; }

    /// <summary>The dominators after step 4, in order of index.</summary>
    public int[] Unpruned { get; }

    /// <summary>The final backbone, in order of index.</summary>
    public int[] Relays { get; }

    /// <summary>Takes, in order, each sensor that can relay and has no earlier dominator as a neighbour.</summary>
    private void ElectMis()
    {
        foreach (int sensor in Order)
        {
            _parent[sensor] = EarliestEarlierNeighbour(sensor, neighbour => _isDominator[neighbour]);
            _isDominator[sensor] = _parent[sensor] == None && CanRelay(sensor);
        }
    }

    /// <summary>Gives each sensor without a parent an earlier neighbour as one, which becomes a dominator.</summary>
    private void Connect()
    {
        foreach (int sensor in Order.Where(sensor => _parent[sensor] == None && sensor != _network.Source))
        {
            int dominator = EarliestEarlierNeighbour(sensor, neighbour => _isDominator[neighbour]);
            _parent[sensor] = dominator != None ? dominator : EarliestEarlierNeighbour(sensor, CanRelay);
            _isDominator[_parent[sensor]] = true;
        }
    }

    /// <summary>Drops the dominators that are nobody's parent.</summary>
    private void DropLeaves()
    {
        var parents = _parent.ToHashSet();
        foreach (int sensor in Order)
            _isDominator[sensor] &= parents.Contains(sensor) || sensor == _network.Source;
    }

    /// <summary>Drops, in order, each dominator that no neighbour depends on.</summary>
    private void Prune()
    {
        foreach (int dominator in Order.Where(sensor => _isDominator[sensor] && sensor != _network.Source))
            _isDominator[dominator] = HasDependant(dominator);
    }

    private bool HasDependant(int dominator)
    {
        foreach (int neighbour in _links.Listeners(dominator))
        {
            if (neighbour == _network.Source)
                continue;
            if (CanDominate(dominator, neighbour) && !HasAnotherDominator(neighbour, dominator))
                return true;
        }

        return false;
    }

    private bool HasAnotherDominator(int sensor, int dominator)
    {
        foreach (int other in _links.Listeners(sensor))
        {
            if (other != dominator && _isDominator[other] && CanDominate(other, sensor))
                return true;
        }

        return false;
    }

    /// <summary>A dead sensor has layer -1, which is below every dominator's, so it is never dominated.</summary>
    private bool CanDominate(int dominator, int sensor) =>
        _isDominator[sensor] ? _rank[dominator] < _rank[sensor] : Layers[dominator] <= Layers[sensor];

    private int EarliestEarlierNeighbour(int sensor, Func<int, bool> qualifies)
    {
        int earliest = sensor;
        foreach (int neighbour in _links.Listeners(sensor))
        {
            if (_rank[neighbour] < _rank[earliest] && qualifies(neighbour))
                earliest = neighbour;
        }

        return earliest == sensor ? None : earliest;
    }

    private int[] Dominators() => [.. Enumerable.Range(0, _network.Count).Where(sensor => _isDominator[sensor])];
}
