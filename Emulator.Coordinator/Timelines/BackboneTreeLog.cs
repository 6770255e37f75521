using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Timelines;

/// <summary>Follows the parents that sensors declare, and joins them with the standing backbone.</summary>
internal sealed class BackboneTreeLog(DisplayedSensors shown)
{
    private readonly (long Election, int Parent)?[] _declared = new (long, int)?[shown.Count];
    private readonly HashSet<int> _retired = [];
    private IReadOnlyList<int> _relays = [];
    private long? _election;

    public BackboneTree? Current { get; private set; }

    /// <summary>Its relays, those outside the map included.</summary>
    public int Size => _relays.Count;

    public void Begin(long election)
    {
        _election = election;
        _retired.Clear();
    }

    /// <summary>Returns the role, unless its sensor is outside the map.</summary>
    public DeclaredRole? Declare(in SensorEvent sensorEvent)
    {
        int place = shown.IndexOf(sensorEvent.Sensor.Index);
        int parent = shown.IndexOf(sensorEvent.Parent?.Index);
        if (place == DisplayedSensors.NotShown)
            return null;
        _declared[place] = (sensorEvent.Number, parent);
        return new DeclaredRole(
            sensorEvent.Time.Microseconds,
            place,
            sensorEvent.Kind == SensorEventKind.Relay,
            parent
        );
    }

    /// <summary>Nobody can have a relay that has retired for a parent.</summary>
    public void Retire(int sensor) => _retired.Add(shown.IndexOf(sensor));

    /// <summary>
    /// A new list of relays is a new backbone. Where there are elections, only the parents of the last count.
    /// </summary>
    public void SetBackbone(IReadOnlyList<int> relays, SimTime time)
    {
        if (ReferenceEquals(relays, _relays) || (Current is null && relays.Count == 0))
            return;
        int[] parents = Array.ConvertAll(_declared, role =>
            role is var (election, parent) && election == (_election ?? election) && !_retired.Contains(parent)
                ? parent
                : DisplayedSensors.NotShown
        );
        Current = new BackboneTree(time.Seconds, shown.IndicesOf(relays), parents);
        _relays = relays;
    }
}
