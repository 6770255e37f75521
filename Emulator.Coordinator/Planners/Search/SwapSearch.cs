using Emulator.Coordinator.Planners.Common;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Planners.Search;

/// <summary>
/// Tabu search with vertex weights. It holds a connected set with one relay fewer than the best backbone so far, and
/// swaps relays until the set covers every sensor. A swap adds before it removes, because a relay in the middle of a
/// path can go only after another has closed a cycle around it.
/// </summary>
internal sealed class SwapSearch
{
    private const int None = -1;

    /// <summary>A removed sensor stays out for up to this many steps.</summary>
    private const int MaxTabuSteps = 3;

    private readonly BackboneProblem _problem;
    private readonly CounterRng _rng;
    private readonly CountedLinks _links;
    private readonly WeightedCover _cover;
    private readonly RelayGraph _graph;
    private readonly long[] _lastMoved;
    private readonly long[] _tabuUntil;
    private int[] _best;
    private long _step;
    private long _rngCounter;

    /// <param name="problem">The problem, whose links must all be two-way.</param>
    /// <param name="start">A backbone to start from. It must be a single relay if one is enough.</param>
    /// <param name="rng">The search's only source of randomness.</param>
    public SwapSearch(BackboneProblem problem, int[] start, CounterRng rng)
    {
        _problem = problem;
        _best = start;
        _rng = rng;
        _links = new CountedLinks(problem.Links);
        _cover = new WeightedCover(_links, problem.Sensors);
        _graph = new RelayGraph(_links);
        _lastMoved = new long[_links.Sensors];
        _tabuUntil = new long[_links.Sensors];
        Array.ForEach(start, Add);
    }

    /// <summary>
    /// Returns the smallest backbone found within a budget of link visits. A larger budget continues the same search.
    /// </summary>
    public int[] Run(long budget)
    {
        for (_step = 1; _best.Length > 2 && _links.Visits < budget; _step++)
        {
            if (_cover.Uncovered.Count > 0)
                SwapIn(BestToAdd());
            if (_cover.Uncovered.Count > 0)
                SwapAtRandom();
            _cover.RaiseWeights();
            if (_cover.Uncovered.Count == 0)
            {
                _best = _graph.Relays.Members.ToArray();
                RemoveCheapest();
            }
        }

        return _best;
    }

    /// <summary>
    /// Swaps in a random neighbour of a random relay, which reshapes the parts far from any uncovered sensor.
    /// </summary>
    private void SwapAtRandom()
    {
        int relay = RandomItem(_graph.Relays.Members);
        int neighbour = RandomItem(_links.Neighbours(relay));
        if (!_graph.Relays.Contains(neighbour))
            SwapIn(neighbour);
    }

    private void SwapIn(int sensor)
    {
        Add(sensor);
        RemoveCheapest();
    }

    /// <summary>
    /// Picks the best covered neighbour of a random uncovered sensor, or of the next one that has such a neighbour.
    /// </summary>
    private int BestToAdd()
    {
        ReadOnlySpan<int> uncovered = _cover.Uncovered.Members;
        int best = None;
        for (int index = RandomBelow(uncovered.Length); best == None; index = (index + 1) % uncovered.Length)
        {
            foreach (int sensor in _links.Neighbours(uncovered[index]))
            {
                if (!_cover.Uncovered.Contains(sensor) && (best == None || IsBetter(sensor, best, sign: 1)))
                    best = sensor;
            }
        }

        return best;
    }

    private void RemoveCheapest()
    {
        _graph.FindCutVertices();
        int best = None;
        foreach (int relay in _graph.Relays.Members)
        {
            bool isRemovable = !_graph.IsCutVertex(relay) && _problem.MayRemove(relay);
            if (isRemovable && (best == None || IsBetter(relay, best, sign: -1)))
                best = relay;
        }

        _graph.Remove(best);
        _cover.Remove(best);
        _lastMoved[best] = _step;
        _tabuUntil[best] = _step + RandomBelow(MaxTabuSteps);
    }

    private void Add(int sensor)
    {
        _graph.Add(sensor);
        _cover.Add(sensor);
        _lastMoved[sensor] = _step;
        _tabuUntil[sensor] = _step;
    }

    /// <summary>
    /// Prefers a sensor that is not tabu, then the higher score times the sign, then the one that moved longer ago.
    /// </summary>
    private bool IsBetter(int sensor, int other, int sign)
    {
        if (IsTabu(sensor) != IsTabu(other))
            return IsTabu(other);
        long advantage = sign * (_cover.Score(sensor) - _cover.Score(other));
        return advantage > 0 || (advantage == 0 && _lastMoved[sensor] < _lastMoved[other]);
    }

    /// <summary>A relay with a score of 0 is redundant, so it is never tabu.</summary>
    private bool IsTabu(int sensor) => _tabuUntil[sensor] >= _step && _cover.Score(sensor) > 0;

    private int RandomItem(ReadOnlySpan<int> sensors) => sensors[RandomBelow(sensors.Length)];

    private int RandomBelow(int choices) => (int)(_rng.Uniform(0, _rngCounter++) * choices);
}
