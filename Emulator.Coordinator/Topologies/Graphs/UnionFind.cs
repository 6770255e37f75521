namespace Emulator.Coordinator.Topologies.Graphs;

/// <summary>Union-find with path halving, over sensor indices.</summary>
internal sealed class UnionFind(int sensors)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, sensors)];

    public int Count { get; private set; } = sensors;

    public int Find(int sensor)
    {
        while (_parent[sensor] != sensor)
        {
            _parent[sensor] = _parent[_parent[sensor]];
            sensor = _parent[sensor];
        }

        return sensor;
    }

    public void Union(int a, int b)
    {
        int rootOfA = Find(a);
        int rootOfB = Find(b);
        if (rootOfA == rootOfB)
            return;
        _parent[rootOfB] = rootOfA;
        Count--;
    }
}
