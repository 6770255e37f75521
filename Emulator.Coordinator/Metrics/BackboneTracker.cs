using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>Tracks the elections, roles and repairs that sensors declare. It never tells them anything.</summary>
internal sealed class BackboneTracker(Network network)
{
    private readonly Dictionary<long, SortedSet<int>> _relaysByElection = [];

    /// <summary>The present relays of a protocol that declares no elections.</summary>
    private readonly SortedSet<int> _declaredRelays = [];

    /// <summary>
    /// The sensors whose role a repair has changed since the last broadcast, and whether each now relays.
    /// </summary>
    private readonly Dictionary<int, bool> _pendingRepairs = [];
    private readonly SortedSet<int> _lateRelays = [];
    private IReadOnlyList<string>? _firstRelayIds;

    /// <summary>The newest backbone, until it has carried a broadcast.</summary>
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

    public IEnumerable<string> LateRelayIds => _lateRelays.Select(network.Id);

    public BackboneSummary Summary =>
        new(
            _firstRelayIds ?? [],
            Builds,
            MeanSize: Builds == 0 ? null : Math.Round((double)_sizeSum / Builds, 9),
            _elections,
            _repairs
        );

    public void BeginElection(long election, SimTime time)
    {
        _electionsOutOfEnergy = ElectionsOutOfEnergy;
        _elections++;
        if (OpenElection is not null)
            _relaysByElection.Remove(OpenElection.Number);
        OpenElection = new ElectionRecord(election, time);
        if (election == _settledElection)
            _settledElection = null;
    }

    public void DeclareRole(long election, int sensor, bool isRelay)
    {
        if (_elections == 0)
            _declaredRelaysChanged |= isRelay ? _declaredRelays.Add(sensor) : _declaredRelays.Remove(sensor);
        if (election == _settledElection)
            RecordLateRole(sensor, isRelay);
        else if (!isRelay)
            _relaysByElection.GetValueOrDefault(election)?.Remove(sensor);
        else if (!_relaysByElection.TryAdd(election, [sensor]))
            _relaysByElection[election].Add(sensor);
    }

    /// <summary>
    /// A sensor that dies just as an election begins is gone before the first frame, and does not disturb it.
    /// </summary>
    public void RecordDeath(int sensor, SimTime time)
    {
        if (time > OpenElection?.Began)
            OpenElection = OpenElection with { Deaths = OpenElection.Deaths.Add(sensor) };
    }

    /// <summary>Records that a sensor could not pay for a control frame.</summary>
    public void RecordMutedSensor()
    {
        if (OpenElection is not null)
            OpenElection = OpenElection with { HasMutedSensor = true };
    }

    /// <summary>Closes the open election and returns it, or returns null if that is not its number.</summary>
    public ElectionRecord? Settle(long election)
    {
        if (OpenElection is not { } settled || settled.Number != election)
            return null;
        OpenElection = null;
        _settledElection = election;
        Adopt(_relaysByElection.Remove(election, out SortedSet<int>? relays) ? [.. relays] : []);
        return settled with { Relays = CurrentRelays };
    }

    /// <summary>Records that a sensor has started or stopped relaying between elections.</summary>
    public void Repair(int sensor, bool isRelay)
    {
        _repairs += isRelay ? 1 : 0;
        _pendingRepairs[sensor] = isRelay;
    }

    /// <summary>Applies the recorded repairs to <see cref="CurrentRelays"/>.</summary>
    public void ApplyRepairs()
    {
        // Until a new backbone's first broadcast, sensors go on repairing the old one.
        if (_unusedRelayIds is not null)
            _pendingRepairs.Clear();
        if (_pendingRepairs.Count == 0)
            return;
        IEnumerable<int> candidates = CurrentRelays.Union(_pendingRepairs.Keys);
        CurrentRelays = [.. candidates.Where(sensor => _pendingRepairs.GetValueOrDefault(sensor, true)).Order()];
        _pendingRepairs.Clear();
    }

    /// <summary>
    /// For a protocol that declares no elections, takes the present roles as the backbone. Returns whether it has
    /// changed.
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

    /// <summary>
    /// Records that a broadcast has left the source. Returns a row if it is the first on a new backbone.
    /// </summary>
    public BackboneRow? Launch(int broadcast)
    {
        HasSentDuringElection |= OpenElection is not null;
        if (_unusedRelayIds is not { } relays)
            return null;
        _unusedRelayIds = null;
        Builds++;
        _sizeSum += relays.Count;
        return new BackboneRow(broadcast, relays);
    }

    private void RecordLateRole(int sensor, bool isRelay)
    {
        if (!isRelay)
            return;
        LateRelays++;
        _lateRelays.Add(sensor);
    }

    private void Adopt(IReadOnlyList<int> relays)
    {
        CurrentRelays = relays;
        _unusedRelayIds = [.. relays.Select(network.Id)];
        _firstRelayIds ??= _unusedRelayIds;
    }
}
