using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Topologies.Graphs;

/// <summary>
/// Finds the shortest range at which a network is connected, which is the longest edge of its minimum spanning tree. It
/// uses Boruvka's algorithm over a k-d tree: in each round, every component joins the nearest other one.
/// </summary>
internal sealed class ConnectingRange
{
    private const int Mixed = -1;

    private readonly Position[] _positions;
    private readonly int[] _tree;
    private readonly int[] _componentOfSubtree;
    private readonly UnionFind _components;

    private ConnectingRange(Position[] positions, UnionFind components)
    {
        _positions = positions;
        _components = components;
        _tree = [.. Enumerable.Range(0, positions.Length)];
        _componentOfSubtree = new int[positions.Length];
        BuildTree(0, _tree.Length, depth: 0, new double[positions.Length]);
    }

    /// <param name="positions">Where the sensors are.</param>
    /// <param name="links">Their links at a range that is too short.</param>
    public static double Of(Position[] positions, LinkTable links) =>
        new ConnectingRange(positions, links.Components()).LongestMstEdge();

    private static double Coordinate(in Position position, int depth) => depth % 2 == 0 ? position.X : position.Y;

    private double LongestMstEdge()
    {
        double longest = 0;
        while (_components.Count > 1)
        {
            // The largest component need not search, because all the others do.
            int largest = _tree.CountBy(_components.Find).MaxBy(component => component.Value).Key;
            var nearest = new Dictionary<int, (double Squared, int Other)>();
            LabelSubtrees(0, _tree.Length);
            foreach (int sensor in _tree.Where(sensor => _components.Find(sensor) != largest))
            {
                var best = nearest.GetValueOrDefault(_components.Find(sensor), (double.PositiveInfinity, 0));
                FindNearestOutside(sensor, 0, _tree.Length, depth: 0, ref best);
                nearest[_components.Find(sensor)] = best;
            }

            foreach (var (component, (squared, other)) in nearest)
            {
                longest = Math.Max(longest, squared);
                _components.Union(component, other);
            }
        }

        return Math.Sqrt(longest);
    }

    /// <summary>
    /// Builds the k-d tree in place. The middle item of a span is its root, and the two halves are its subtrees.
    /// </summary>
    private void BuildTree(int start, int end, int depth, double[] keys)
    {
        if (end - start < 2)
            return;
        for (int i = start; i < end; i++)
            keys[i] = Coordinate(_positions[_tree[i]], depth);
        Array.Sort(keys, _tree, start, end - start);
        BuildTree(start, (start + end) / 2, depth + 1, keys);
        BuildTree(((start + end) / 2) + 1, end, depth + 1, keys);
    }

    /// <summary>
    /// Labels each subtree with the component that all its sensors are in, so that searches can skip it.
    /// </summary>
    private int? LabelSubtrees(int start, int end)
    {
        if (start == end)
            return null;
        int middle = (start + end) / 2;
        int own = _components.Find(_tree[middle]);
        int left = LabelSubtrees(start, middle) ?? own;
        int right = LabelSubtrees(middle + 1, end) ?? own;
        _componentOfSubtree[middle] = left == own && right == own ? own : Mixed;
        return _componentOfSubtree[middle];
    }

    private void FindNearestOutside(int sensor, int start, int end, int depth, ref (double Squared, int Other) best)
    {
        int middle = (start + end) / 2;
        if (start == end || _componentOfSubtree[middle] == _components.Find(sensor))
            return;
        int other = _tree[middle];
        if (_components.Find(other) != _components.Find(sensor))
        {
            double squared = _positions[sensor].SquaredDistanceTo(_positions[other]);
            if (squared < best.Squared)
                best = (squared, other);
        }

        // The far half can hold a nearer sensor only if the splitting line is nearer than the best so far.
        double offset = Coordinate(_positions[sensor], depth) - Coordinate(_positions[other], depth);
        (int Start, int End) near = offset < 0 ? (start, middle) : (middle + 1, end);
        (int Start, int End) far = offset < 0 ? (middle + 1, end) : (start, middle);
        FindNearestOutside(sensor, near.Start, near.End, depth + 1, ref best);
        if (offset * offset < best.Squared)
            FindNearestOutside(sensor, far.Start, far.End, depth + 1, ref best);
    }
}
