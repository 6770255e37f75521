using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Timelines;

/// <summary>Follows the parents that sensors declare, and joins them with the standing backbone.</summary>
internal sealed class TreeLog(Excerpt shown)
{
    private readonly (long Election, int Parent)?[] _declared = new (long, int)?[shown.Count];
    private readonly HashSet<int> _retired = [];
    private IReadOnlyList<int> _relays = [];
    private long? _election;

    public Tree? Standing { get; private set; }

    /// <summary>Its relays, those outside the map included.</summary>
    public int Size => _relays.Count;

    public void Begin(long election)
    {
        _election = election;
        _retired.Clear();
    }

    /// <summary>Returns the role, unless its sensor is outside the map.</summary>
    public DeclaredRole? Declare(in Note note)
    {
        (int place, int parent) = (shown.PlaceOf(note.Sensor.Index), shown.PlaceOf(note.Parent?.Index));
        if (place == Excerpt.Nowhere)
            return null;
        _declared[place] = (note.Number, parent);
        return new DeclaredRole(note.Time.Microseconds, place, note.Kind == NoteKind.Relay, parent);
    }

    /// <summary>Nobody can have a relay that has retired for a parent.</summary>
    public void Retire(int sensor) => _retired.Add(shown.PlaceOf(sensor));

    /// <summary>A new list of relays is a new backbone. Where there are elections, only the parents of the last count.</summary>
    public void Follow(IReadOnlyList<int> relays, SimTime time)
    {
        if (ReferenceEquals(relays, _relays) || (Standing is null && relays.Count == 0))
            return;
        int[] parents = Array.ConvertAll(_declared, role => role is var (election, parent) && election == (_election ?? election) && !_retired.Contains(parent) ? parent : Excerpt.Nowhere);
        (Standing, _relays) = (new Tree(time.Seconds, shown.PlacesOf(relays), parents), relays);
    }
}
