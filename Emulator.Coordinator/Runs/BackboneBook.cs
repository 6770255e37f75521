using Emulator.Coordinator.Outcomes;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Runs;

/// <summary>An election as the coordinator has seen it so far.</summary>
internal sealed class ElectionRecord(long number, SimTime began)
{
    public long Number { get; } = number;

    public SimTime Began { get; } = began;

    /// <summary>In order of index, once it has settled.</summary>
    public IReadOnlyList<int> Relays { get; set; } = [];

    /// <summary>The sensors that died while it went on.</summary>
    public List<int> Deaths { get; } = [];

    public bool HasMutedSensor { get; set; }

    /// <summary>Whether a sensor died during it or could not pay for a frame.</summary>
    public bool RanOutOfEnergy => Deaths.Count > 0 || HasMutedSensor;
}

/// <summary>Follows what the sensors declare about their elections. It never tells them anything.</summary>
internal sealed class BackboneBook(Network network)
{
    private readonly Dictionary<long, SortedSet<int>> _relaysByElection = [];
    private readonly SortedSet<int> _latest = [];
    private readonly Dictionary<int, bool> _repaired = [];
    private IReadOnlyList<string>? _first;
    private IReadOnlyList<string>? _unused;
    private long _sizes;
    private int _elections;
    private long _repairs;
    private long? _settled;
    private int _starved;
    private bool _latestHaveChanged;

    /// <summary>The election that has begun and not settled, if any.</summary>
    public ElectionRecord? Running { get; private set; }

    /// <summary>The relays of the election that settled last, with the repairs up to the last broadcast.</summary>
    public IReadOnlyList<int> Standing { get; private set; } = [];

    /// <summary>How many backbones have carried a broadcast.</summary>
    public int Builds { get; private set; }

    /// <summary>How many elections have not settled because sensors ran out of energy in them.</summary>
    public int Starved => _starved + (Running?.RanOutOfEnergy == true ? 1 : 0);

    /// <summary>Whether a broadcast left the source during an election, and so without that election's relays.</summary>
    public bool HasCarriedInElection { get; private set; }

    /// <summary>How many relays declared their roles after the source had declared their election settled.</summary>
    public long LateRelays { get; private set; }

    public BackboneSummary Summary => new(_first ?? [], Builds, Builds == 0 ? null : Math.Round((double)_sizes / Builds, 9), _elections, _repairs);

    /// <summary>A sensor has begun or ceased to relay between elections.</summary>
    public void Repair(int sensor, bool isRelay)
    {
        _repairs += isRelay ? 1 : 0;
        _repaired[sensor] = isRelay;
    }

    /// <summary>Brings <see cref="Standing"/> up to date with those changes.</summary>
    public void ApplyRepairs()
    {
        // Until a new backbone's first broadcast, sensors go on repairing the old one.
        if (_unused is not null)
            _repaired.Clear();
        if (_repaired.Count == 0)
            return;
        Standing = [.. Standing.Union(_repaired.Keys).Where(sensor => _repaired.GetValueOrDefault(sensor, true)).Order()];
        _repaired.Clear();
    }

    public void Begin(long election, SimTime time)
    {
        (_starved, _elections) = (Starved, _elections + 1);
        if (Running is not null)
            _relaysByElection.Remove(Running.Number);
        Running = new ElectionRecord(election, time);
        _settled = election == _settled ? null : _settled;
    }

    /// <summary>A sensor that dies as an election begins is gone before the first frame arrives, and disturbs nothing.</summary>
    public void NoteDeath(int sensor, SimTime time)
    {
        if (time > Running?.Began)
            Running.Deaths.Add(sensor);
    }

    public void DeclareRole(long election, int sensor, bool isRelay)
    {
        if (_elections == 0)
            _latestHaveChanged |= isRelay ? _latest.Add(sensor) : _latest.Remove(sensor);
        if (election == _settled)
            LateRelays += isRelay ? 1 : 0;
        else if (!isRelay)
            _relaysByElection.GetValueOrDefault(election)?.Remove(sensor);
        else if (!_relaysByElection.TryAdd(election, [sensor]))
            _relaysByElection[election].Add(sensor);
    }

    /// <summary>Returns the election, unless it is not the running one.</summary>
    public ElectionRecord? Settle(long election)
    {
        if (Running is not { } settled || settled.Number != election)
            return null;
        Running = null;
        _settled = election;
        Stand(settled.Relays = _relaysByElection.Remove(election, out SortedSet<int>? relays) ? [.. relays] : []);
        return settled;
    }

    /// <summary>Where the source declares no elections, the roles as they are now make the backbone. Returns whether it is a new one.</summary>
    public bool Sample()
    {
        if (_elections > 0)
            return false;
        _relaysByElection.Clear();
        bool isNew = _latestHaveChanged && !Standing.SequenceEqual(_latest);
        if (isNew)
            Stand([.. _latest]);
        _latestHaveChanged = false;
        return isNew;
    }

    /// <summary>Returns a row if this is the first broadcast since an election settled.</summary>
    public BackboneRow? Launch(int broadcast)
    {
        HasCarriedInElection |= Running is not null;
        if (_unused is not { } relays)
            return null;
        (_unused, Builds, _sizes) = (null, Builds + 1, _sizes + relays.Count);
        return new BackboneRow(broadcast, relays);
    }

    private void Stand(IReadOnlyList<int> relays)
    {
        (Standing, _unused) = (relays, [.. relays.Select(network.Id)]);
        _first ??= _unused;
    }
}
