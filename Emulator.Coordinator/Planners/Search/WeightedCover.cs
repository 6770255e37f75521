namespace Emulator.Coordinator.Planners.Search;

/// <summary>
/// Tracks which sensors a changing set of relays covers. A sensor's weight grows for as long as it is uncovered.
/// </summary>
internal sealed class WeightedCover
{
    private readonly CountedLinks _links;
    private readonly long[] _weight;
    private readonly long[] _score;
    private readonly int[] _dominatorCount;

    /// <summary>The XOR of the relays that cover each sensor. When only one does, this is that relay.</summary>
    private readonly int[] _dominatorXor;

    public WeightedCover(CountedLinks links, int[] sensors)
    {
        _links = links;
        Uncovered = new SparseSet(links.Sensors);
        _weight = new long[links.Sensors];
        _score = new long[links.Sensors];
        _dominatorCount = new int[links.Sensors];
        _dominatorXor = new int[links.Sensors];
        Array.ForEach(sensors, Uncovered.Add);
        RaiseWeights();
    }

    public SparseSet Uncovered { get; }

    /// <summary>
    /// For a relay, the weight that only it covers. For another sensor, the weight that it would newly cover.
    /// </summary>
    public long Score(int sensor) => _score[sensor];

    public void Add(int relay)
    {
        long score = _score[relay];
        AddDominator(relay, relay);
        foreach (int neighbour in _links.Neighbours(relay))
            AddDominator(neighbour, relay);
        _score[relay] = score;
    }

    public void Remove(int relay)
    {
        _score[relay] = 0;
        RemoveDominator(relay, relay);
        foreach (int neighbour in _links.Neighbours(relay))
            RemoveDominator(neighbour, relay);
    }

    public void RaiseWeights()
    {
        foreach (int sensor in Uncovered.Members)
        {
            _weight[sensor]++;
            AddScoreAround(sensor, 1);
        }
    }

    private void AddDominator(int sensor, int relay)
    {
        if (_dominatorCount[sensor] == 0)
        {
            Uncovered.Remove(sensor);
            AddScoreAround(sensor, -_weight[sensor]);
        }
        else if (_dominatorCount[sensor] == 1)
        {
            _score[_dominatorXor[sensor]] -= _weight[sensor];
        }

        _dominatorCount[sensor]++;
        _dominatorXor[sensor] ^= relay;
    }

    private void RemoveDominator(int sensor, int relay)
    {
        _dominatorCount[sensor]--;
        _dominatorXor[sensor] ^= relay;
        if (_dominatorCount[sensor] == 0)
        {
            Uncovered.Add(sensor);
            AddScoreAround(sensor, _weight[sensor]);
        }
        else if (_dominatorCount[sensor] == 1)
        {
            _score[_dominatorXor[sensor]] += _weight[sensor];
        }
    }

    private void AddScoreAround(int sensor, long change)
    {
        _score[sensor] += change;
        foreach (int neighbour in _links.Neighbours(sensor))
            _score[neighbour] += change;
    }
}
