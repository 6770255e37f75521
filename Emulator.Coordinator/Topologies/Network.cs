using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Topologies;

/// <summary>The ground truth at the start of a run, which no sensor can see. Sensors are known by index.</summary>
internal sealed class Network
{
    private readonly int[] _layers;
    private Dictionary<string, int>? _indexOfId;

    public Network(Deployment deployment, LinkModel model, int source)
    {
        Deployment = deployment;
        Model = model;
        Source = source;
        (Links, Signals) = model.Build(deployment.Positions);
        _layers = Links.Layers(source, _ => true, _ => true);
        Reachable = _layers.Count(layer => layer != LinkTable.NoLayer);
    }

    public Deployment Deployment { get; }

    public LinkModel Model { get; }

    public LinkTable Links { get; }

    /// <summary>Under the SINR model, every signal above the interference floor.</summary>
    public LinkTable? Signals { get; }

    public int Source { get; }

    public int Count => Deployment.Ids.Length;

    /// <summary>Whether sensors move or links change, so that one which is out of reach may come within it.</summary>
    public bool IsMobile { get; init; }

    /// <summary>How many sensors the source can reach at the start, itself included.</summary>
    public int Reachable { get; }

    /// <summary>How many sensors take part in a run: all if they move, and otherwise the reachable ones.</summary>
    public int Participants => IsMobile ? Count : Reachable;

    public IEnumerable<string> UnreachableIds => Deployment.Ids.Where((_, sensor) => !IsReachable(sensor));

    /// <summary>The most hops from the source to a sensor.</summary>
    public int Depth => _layers.Max();

    /// <summary>
    /// Whether an exported table of the links needs a column of probabilities. A table with that column reads back as a
    /// lossy radio, and one without it reads back with every link two-way.
    /// </summary>
    public bool NeedsProbabilities => Deployment.HasProbabilities || Links.OneWayPairs > 0;

    /// <summary>Hops from the source.</summary>
    public int Layer(int sensor) => _layers[sensor];

    public bool IsReachable(int sensor) => _layers[sensor] != LinkTable.NoLayer;

    public bool TakesPart(int sensor) => IsMobile || IsReachable(sensor);

    public string Id(int sensor) => Deployment.Ids[sensor];

    public int? IndexOf(string id)
    {
        _indexOfId ??= Deployment.Ids.Index().ToDictionary(sensor => sensor.Item, sensor => sensor.Index);
        return _indexOfId.TryGetValue(id, out int index) ? index : null;
    }

    /// <summary>Whether the sensor takes part and is not the mains-powered source.</summary>
    public bool HasBattery(int sensor) => sensor != Source && TakesPart(sensor);

    public Energy InitialEnergy(int sensor, EnergySettings energy) =>
        HasBattery(sensor) ? energy.ToEnergy(Deployment.Batteries?[sensor] ?? energy.Initial!.Value) : Energy.Zero;
}
