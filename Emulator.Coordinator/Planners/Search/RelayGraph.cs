using System.Runtime.InteropServices;

namespace Emulator.Coordinator.Planners.Search;

/// <summary>A connected set of relays and the links among them.</summary>
internal sealed class RelayGraph(CountedLinks links)
{
    private readonly List<int>?[] _neighbours = new List<int>?[links.Sensors];
    private readonly int[] _preorder = new int[links.Sensors];
    private readonly bool[] _isCutVertex = new bool[links.Sensors];

    /// <summary>The search keeps its own stack, because a path may be as long as the network.</summary>
    private readonly (int Relay, int Next, int LowLink)[] _stack = new (int, int, int)[links.Sensors];

    public SparseSet Relays { get; } = new(links.Sensors);

    /// <summary>
    /// Whether removing this relay would disconnect the others, as of the last <see cref="FindCutVertices"/>.
    /// </summary>
    public bool IsCutVertex(int relay) => _isCutVertex[relay];

    public void Add(int relay)
    {
        List<int> own = _neighbours[relay] ??= [];
        foreach (int neighbour in links.Neighbours(relay))
        {
            if (!Relays.Contains(neighbour))
                continue;
            own.Add(neighbour);
            _neighbours[neighbour]!.Add(relay);
        }

        Relays.Add(relay);
    }

    public void Remove(int relay)
    {
        foreach (int neighbour in _neighbours[relay]!)
            _neighbours[neighbour]!.Remove(relay);
        _neighbours[relay]!.Clear();
        Relays.Remove(relay);
    }

    /// <summary>Hopcroft and Tarjan's depth-first search for cut vertices.</summary>
    public void FindCutVertices()
    {
        foreach (int relay in Relays.Members)
        {
            _preorder[relay] = 0;
            _isCutVertex[relay] = false;
            links.AddVisits(1 + _neighbours[relay]!.Count);
        }

        int root = Relays.Members[0];
        _preorder[root] = 1;
        int visits = 1;
        int depth = 0;
        int childrenOfRoot = 0;

        // The current relay, its next neighbour to try, and the earliest preorder number that its subtree links to.
        int current = root;
        int next = 0;
        int lowLink = 1;
        while (true)
        {
            ReadOnlySpan<int> neighbours = CollectionsMarshal.AsSpan(_neighbours[current]);
            for (; next < neighbours.Length && _preorder[neighbours[next]] > 0; next++)
                lowLink = Math.Min(lowLink, _preorder[neighbours[next]]);
            if (next < neighbours.Length)
            {
                _stack[depth++] = (current, next + 1, lowLink);
                current = neighbours[next];
                next = 0;
                visits++;
                lowLink = visits;
                _preorder[current] = visits;
                continue;
            }

            if (depth == 0)
                break;
            int childLowLink = lowLink;
            (current, next, lowLink) = _stack[--depth];
            lowLink = Math.Min(lowLink, childLowLink);
            _isCutVertex[current] |= childLowLink >= _preorder[current];
            childrenOfRoot += depth == 0 ? 1 : 0;
        }

        _isCutVertex[root] = childrenOfRoot > 1;
    }
}
