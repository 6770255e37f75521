namespace Emulator.Coordinator.Planners.Search;

/// <summary>
/// A sparse set of sensors, with every operation in constant time. The order of its members depends only on the
/// operations made, so it is deterministic.
/// </summary>
internal sealed class SparseSet(int sensors)
{
    private const int Absent = -1;

    private readonly int[] _members = new int[sensors];
    private readonly int[] _index = [.. Enumerable.Repeat(Absent, sensors)];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => _members.AsSpan(0, Count);

    public bool Contains(int sensor) => _index[sensor] != Absent;

    public void Add(int sensor)
    {
        _index[sensor] = Count;
        _members[Count] = sensor;
        Count++;
    }

    /// <summary>Removes a sensor, and moves the last member into its place.</summary>
    public void Remove(int sensor)
    {
        Count--;
        int last = _members[Count];
        int index = _index[sensor];
        _members[index] = last;
        _index[last] = index;
        _index[sensor] = Absent;
    }
}
