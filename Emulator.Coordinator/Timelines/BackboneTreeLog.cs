using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Timelines;

/// <summary>Builds the tree of the current backbone from the parents that sensors declare.</summary>
internal sealed class BackboneTreeLog(DisplayedSensors shown)
{
    private readonly (long Election, int Parent)?[] _declared = new (long, int)?[shown.Count];
    private readonly HashSet<int> _retired = [];
    private IReadOnlyList<int> _relays = [];
    private long? _election;

    public BackboneTree? Current { get; private set; }

    /// <summary>The number of relays, including those outside the map.</summary>
    public int Size => _relays.Count;

    public void Begin(long election)
    {
        _election = election;
        _retired.Clear();
    }

    /// <summary>Returns the role, unless its sensor is outside the map.</summary>
    public DeclaredRole? Declare(in SensorEvent sensorEvent)
    {
        int index = shown.IndexOf(sensorEvent.Sensor.Index);
        int parent = shown.IndexOf(sensorEvent.Parent?.Index);
        if (index == DisplayedSensors.NotShown)
            return null;
        _declared[index] = (sensorEvent.Number, parent);
        return new DeclaredRole(
            sensorEvent.Time.Microseconds,
            index,
            sensorEvent.Kind == SensorEventKind.Relay,
            parent
        );
    }

    /// <summary>A relay that has retired is no longer anyone's parent.</summary>
    public void Retire(int sensor) => _retired.Add(shown.IndexOf(sensor));

    /// <summary>
    /// A new list of relays is a new backbone. Where there are elections, only the parents of the last count.
    /// </summary>
    public void SetBackbone(IReadOnlyList<int> relays, SimTime time)
    {
        if (ReferenceEquals(relays, _relays) || (Current is null && relays.Count == 0))
            return;
        int[] parents = Array.ConvertAll(_declared, ParentOf);
        Current = new BackboneTree(time.Seconds, shown.IndicesOf(relays), parents);
        _relays = relays;
    }

    private int ParentOf((long Election, int Parent)? declared)
    {
        if (declared is not var (election, parent) || _retired.Contains(parent))
            return DisplayedSensors.NotShown;
        return _election is null || election == _election ? parent : DisplayedSensors.NotShown;
    }
}
