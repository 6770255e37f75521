using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Bounds;

/// <summary>
/// Edmonds-Karp maximum flow with vertex capacities. Sensor s is split into an entry vertex 2s and an exit vertex 2s +
/// 1, and links have no limit. Searches run backwards from the target, so their cost depends on what they visit and not
/// on the network's size.
/// </summary>
/// <param name="network">The network whose links carry the flow.</param>
/// <param name="isSupplied">Marks the sensors at which flow may start. They include the source's listeners.</param>
/// <param name="capacity">The most flow that a sensor can pass on.</param>
internal sealed class VertexMaxFlow(Network network, bool[] isSupplied, Func<int, double> capacity)
{
    /// <summary>The fraction of a demand that counts as rounding error.</summary>
    public const double Tolerance = 1e-12;

    private const int Unvisited = -1;

    private readonly LinkTable _incoming = network.Links.Reversed();
    private readonly int[] _towardsTarget = [.. Enumerable.Repeat(Unvisited, 2 * network.Count)];
    private readonly List<int> _visited = [];

    /// <summary>For each vertex, the flow from it to each other vertex.</summary>
    private readonly Dictionary<int, double>?[] _flow = new Dictionary<int, double>?[2 * network.Count];
    private readonly List<int> _used = [];

    /// <summary>
    /// Returns the sensors of a minimum cut in order of index, or null if the demand can flow to the target.
    /// </summary>
    public int[]? MinCutBelow(double demand, int target)
    {
        _used.ForEach(vertex => _flow[vertex] = null);
        _used.Clear();
        double negligible = demand * Tolerance;
        while (demand > negligible)
        {
            if (FindAugmentingPath(2 * target, negligible) is not { } start)
                return [.. _visited.Where(IsExitOfCut).Select(exit => exit / 2).Order()];
            demand -= Augment(start, 2 * target, demand);
        }

        return null;
    }

    private static bool IsExit(int vertex) => vertex % 2 == 1;

    /// <summary>
    /// Whether an edge of the residual graph adds flow. A backward edge cancels flow that came the opposite way.
    /// </summary>
    private static bool IsForward(int from, int to) => IsExit(from) != (from / 2 == to / 2);

    private double Flow(int from, int to) => _flow[from]?.GetValueOrDefault(to) ?? 0;

    private double ResidualCapacity(int from, int to)
    {
        if (!IsForward(from, to))
            return Flow(to, from);
        return IsExit(from) ? double.PositiveInfinity : capacity(from / 2) - Flow(from, to);
    }

    /// <summary>After a failed search, the cut is the sensors whose exit was visited and whose entry was not.</summary>
    private bool IsExitOfCut(int vertex) => IsExit(vertex) && _towardsTarget[vertex - 1] == Unvisited;

    /// <summary>
    /// Searches breadth first for the nearest supplied entry vertex with spare capacity all the way to the target.
    /// </summary>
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
            Dictionary<int, double> leaving = _flow[from] ??= [];
            leaving[to] = Flow(from, to) + change;
        }

        return amount;
    }
}
