using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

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
internal sealed class BackboneTracker(Network network)
{
    private readonly Dictionary<long, SortedSet<int>> _relaysByElection = [];
    private readonly SortedSet<int> _declaredRelays = [];
    private readonly Dictionary<int, bool> _pendingRepairs = [];
    private IReadOnlyList<string>? _firstRelayIds;
    private IReadOnlyList<string>? _unusedRelayIds;
    private long _sizeSum;
    private int _elections;
    private long _repairs;
    private long? _settledElection;
    private int _electionsOutOfEnergy;
    private bool _declaredRelaysChanged;

    /// <summary>The election that has begun and not settled, if any.</summary>
    public ElectionRecord? OpenElection { get; private set; }

    /// <summary>The relays of the election that settled last, with the repairs up to the last broadcast.</summary>
    public IReadOnlyList<int> CurrentRelays { get; private set; } = [];

    /// <summary>How many backbones have carried a broadcast.</summary>
    public int Builds { get; private set; }

    /// <summary>How many elections have not settled because sensors ran out of energy in them.</summary>
    public int ElectionsOutOfEnergy => _electionsOutOfEnergy + (OpenElection?.RanOutOfEnergy == true ? 1 : 0);

    /// <summary>
    /// Whether a broadcast left the source during an election, and so without that election's relays.
    /// </summary>
    public bool HasSentDuringElection { get; private set; }

    /// <summary>How many relays declared their roles after the source had declared their election settled.</summary>
    public long LateRelays { get; private set; }

    public BackboneSummary Summary =>
        new(
            _firstRelayIds ?? [],
            Builds,
            Builds == 0 ? null : Math.Round((double)_sizeSum / Builds, 9),
            _elections,
            _repairs
        );

    /// <summary>A sensor has begun or ceased to relay between elections.</summary>
    public void Repair(int sensor, bool isRelay)
    {
        _repairs += isRelay ? 1 : 0;
        _pendingRepairs[sensor] = isRelay;
    }

    /// <summary>Brings <see cref="CurrentRelays"/> up to date with those changes.</summary>
    public void ApplyRepairs()
    {
        // Until a new backbone's first broadcast, sensors go on repairing the old one.
        if (_unusedRelayIds is not null)
            _pendingRepairs.Clear();
        if (_pendingRepairs.Count == 0)
            return;
        CurrentRelays =
        [
            .. CurrentRelays
                .Union(_pendingRepairs.Keys)
                .Where(sensor => _pendingRepairs.GetValueOrDefault(sensor, true))
                .Order(),
        ];
        _pendingRepairs.Clear();
    }

    public void BeginElection(long election, SimTime time)
    {
        _electionsOutOfEnergy = ElectionsOutOfEnergy;
        _elections = _elections + 1;
        if (OpenElection is not null)
            _relaysByElection.Remove(OpenElection.Number);
        OpenElection = new ElectionRecord(election, time);
        _settledElection = election == _settledElection ? null : _settledElection;
    }

    /// <summary>
    /// A sensor that dies as an election begins is gone before the first frame arrives, and disturbs nothing.
    /// </summary>
    public void RecordDeath(int sensor, SimTime time)
    {
        if (time > OpenElection?.Began)
            OpenElection.Deaths.Add(sensor);
    }

    public void DeclareRole(long election, int sensor, bool isRelay)
    {
        if (_elections == 0)
            _declaredRelaysChanged |= isRelay ? _declaredRelays.Add(sensor) : _declaredRelays.Remove(sensor);
        if (election == _settledElection)
            LateRelays += isRelay ? 1 : 0;
        else if (!isRelay)
            _relaysByElection.GetValueOrDefault(election)?.Remove(sensor);
        else if (!_relaysByElection.TryAdd(election, [sensor]))
            _relaysByElection[election].Add(sensor);
    }

    /// <summary>Returns the election, unless it is not the running one.</summary>
    public ElectionRecord? Settle(long election)
    {
        if (OpenElection is not { } settled || settled.Number != election)
            return null;
        OpenElection = null;
        _settledElection = election;
        Adopt(settled.Relays = _relaysByElection.Remove(election, out SortedSet<int>? relays) ? [.. relays] : []);
        return settled;
    }

    /// <summary>
    /// Where the source declares no elections, the roles as they are now make the backbone. Returns whether it is a new
    /// one.
    /// </summary>
    public bool AdoptDeclaredRoles()
    {
        if (_elections > 0)
            return false;
        _relaysByElection.Clear();
        bool isNew = _declaredRelaysChanged && !CurrentRelays.SequenceEqual(_declaredRelays);
        if (isNew)
            Adopt([.. _declaredRelays]);
        _declaredRelaysChanged = false;
        return isNew;
    }

    /// <summary>Returns a row if this is the first broadcast since an election settled.</summary>
    public BackboneRow? Launch(int broadcast)
    {
        HasSentDuringElection |= OpenElection is not null;
        if (_unusedRelayIds is not { } relays)
            return null;
        _unusedRelayIds = null;
        Builds = Builds + 1;
        _sizeSum = _sizeSum + relays.Count;
        return new BackboneRow(broadcast, relays);
    }

    private void Adopt(IReadOnlyList<int> relays)
    {
        CurrentRelays = relays;
        _unusedRelayIds = [.. relays.Select(network.Id)];
        _firstRelayIds ??= _unusedRelayIds;
    }
}
