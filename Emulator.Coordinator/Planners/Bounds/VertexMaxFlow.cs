using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Bounds;

/// <summary>
/// Edmonds and Karp's maximum flow where sensors have capacities and links have none. Sensor s has an entry, 2s, and an
/// exit, 2s + 1. Searches run backwards from the target, and the work follows what they touch, not the network's size.
/// </summary>
/// <param name="network">The links.</param>
/// <param name="isSupplied">The sensors at whose entries flow may start. The source's listeners are among them.</param>
/// <param name="capacity">What a sensor can pass on.</param>
internal sealed class VertexMaxFlow(Network network, bool[] isSupplied, Func<int, double> capacity)
{
    /// <summary>The share of a demand that rounding may hide.</summary>
    public const double Tolerance = 1e-12;

    private const int Unvisited = -1;

    private readonly LinkTable _incoming = network.Links.Reversed();
    private readonly int[] _towardsTarget = [.. Enumerable.Repeat(Unvisited, 2 * network.Count)];
    private readonly List<int> _visited = [];

    /// <summary>For each entry or exit, the flow that leaves it for each other one.</summary>
    private readonly Dictionary<int, double>?[] _flow = new Dictionary<int, double>?[2 * network.Count];
    private readonly List<int> _used = [];

    /// <summary>
    /// The sensors of least summed capacity that cut the target off, in order of index, or null if the demand can be
    /// met.
    /// </summary>
    public int[]? MinCutBelow(double demand, int target)
    {
        _used.ForEach(vertex => _flow[vertex] = null);
        _used.Clear();
        for (double negligible = demand * Tolerance; demand > negligible; )
        {
            if (FindAugmentingPath(2 * target, negligible) is not { } start)
            {
                return
                [
                    .. _visited
                        .Where(vertex => IsExit(vertex) && _towardsTarget[vertex - 1] == Unvisited)
                        .Select(exit => exit / 2)
                        .Order(),
                ];
            }

            demand -= Augment(start, 2 * target, demand);
        }

        return null;
    }

    private static bool IsExit(int vertex) => vertex % 2 == 1;

    /// <summary>
    /// Whether a step runs with the links, and so adds flow. Any other takes back flow that came the opposite way.
    /// </summary>
    private static bool IsForward(int from, int to) => IsExit(from) != (from / 2 == to / 2);

    private double Flow(int from, int to) => _flow[from]?.GetValueOrDefault(to) ?? 0;

    private double ResidualCapacity(int from, int to) =>
        !IsForward(from, to) ? Flow(to, from)
        : IsExit(from) ? double.PositiveInfinity
        : capacity(from / 2) - Flow(from, to);

    /// <summary>The nearest supplied entry with room all the way to the target.</summary>
    private int? FindAugmentingPath(int target, double negligible)
    {
        _visited.ForEach(vertex => _towardsTarget[vertex] = Unvisited);
        _visited.Clear();
        Visit(target, target);
        for (int i = 0; i < _visited.Count; i++)
        {
            int vertex = _visited[i];
            if (IsExit(vertex) && ResidualCapacity(vertex - 1, vertex) > negligible)
            {
                Visit(vertex - 1, vertex);
                if (isSupplied[vertex / 2])
                    return vertex - 1;
            }

            foreach (int sender in IsExit(vertex) ? [] : _incoming.Listeners(vertex / 2))
            {
                if (network.IsReachable(sender))
                    Visit((2 * sender) + 1, vertex);
            }

            if (_flow[vertex] is not { } leaving)
                continue;
            foreach (var (next, amount) in leaving)
            {
                if (amount > negligible)
                    Visit(next, vertex);
            }
        }

        return null;
    }

    private void Visit(int vertex, int next)
    {
        if (_towardsTarget[vertex] != Unvisited)
            return;
        _towardsTarget[vertex] = next;
        _visited.Add(vertex);
    }

    private double Augment(int start, int target, double amount)
    {
        for (int vertex = start; vertex != target; vertex = _towardsTarget[vertex])
            amount = Math.Min(amount, ResidualCapacity(vertex, _towardsTarget[vertex]));
        for (int vertex = start; vertex != target; vertex = _towardsTarget[vertex])
        {
            int next = _towardsTarget[vertex];
            var (from, to, change) = IsForward(vertex, next) ? (vertex, next, amount) : (next, vertex, -amount);
            _used.Add(from);
            (_flow[from] ??= [])[to] = Flow(from, to) + change;
        }

        return amount;
    }
}
