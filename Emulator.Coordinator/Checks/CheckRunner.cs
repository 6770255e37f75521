using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Checks;

/// <summary>Decides when each invariant check applies, runs it, and keeps the violations.</summary>
internal sealed class CheckRunner(
    Scenario scenario,
    Network network,
    NetworkDynamics dynamics,
    GroundTruth truth,
    TrafficSource traffic,
    Action<SimTime, Violation> publish
)
{
    /// <summary>A broken protocol can fail a check at every broadcast, and name a million sensors each time.</summary>
    private const int MaxListed = 100;

    private const string ProtocolCheck = "protocol";

    private readonly CheckSettings _settings = scenario.Checks;
    private readonly ProtocolAttribute _protocol = ProtocolCatalog.Describe(scenario.Protocol);
    private readonly List<Violation> _violations = [];
    private readonly HashSet<int> _exempt = [];
    private readonly ProgressCheck _progress = new(scenario.Traffic.Collects);
    private readonly CheckCoverage _backbones = new(
        BackboneCheck.Name,
        "backbone",
        "was built too near a change of the network, or under a fault that excuses it"
    );
    private readonly CheckCoverage _broadcasts = new(
        DeliveryCheck.Name,
        scenario.Traffic.Unit,
        "was too near a change of the network, could reach nobody, or was under a fault that excuses it"
    );
    private int _unlistedViolations;
    private bool _hasUncheckedRoles;

    /// <summary>The first violations. All of them are published as events.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public Judged Judged => new(_backbones.Judged, _broadcasts.Judged);

    public Judged Skipped => new(_backbones.Skipped, _broadcasts.Skipped);

    public bool MustStop { get; private set; }

    public bool ProtocolFailed => ProtocolStack is not null || IsStuck;

    /// <summary>Whether a handler of the protocol has failed to return.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>The stack trace of the protocol's first exception, if it has thrown one.</summary>
    public string? ProtocolStack { get; private set; }

    /// <summary>The names of the checks that judged too little for a pass to mean much.</summary>
    public IEnumerable<string> Inconclusive()
    {
        if (_backbones.IsLow || (_settings.Backbone && _protocol.HasBackbone && _backbones.Judged == 0))
            yield return BackboneCheck.Name;
        if (_broadcasts.IsLow)
            yield return DeliveryCheck.Name;
    }

    public IEnumerable<string> Warnings()
    {
        if (_backbones.IsLow)
            yield return _backbones.Warning;
        if (_broadcasts.IsLow)
            yield return _broadcasts.Warning;
        if (_unlistedViolations > 0)
            yield return $"{_unlistedViolations:N0} further violations are among the events only.";
    }

    /// <summary>A sensor that could not pay for a control frame need not be covered by a backbone.</summary>
    public void Exempt(int sensor) => _exempt.Add(sensor);

    /// <summary>
    /// Whether a broadcast that is injected now counts for the progress check. It does not during a fault, unless the
    /// run has no set end and its faults go on for ever as they are, because then nothing else would stop the run.
    /// </summary>
    public bool MustMakeProgress(Audience audience) =>
        (dynamics.Faults.Active.Count == 0 && audience.CanReachAnyone)
        || (scenario.Traffic.IsOpenEnded && dynamics.Faults.IsSteady);

    /// <summary>
    /// The sensors that a broadcast injected now could reach, or the origins whose readings could reach the source.
    /// </summary>
    public IReadOnlyList<int> ExpectedReceivers(int origin)
    {
        if (!scenario.TracksReceivers || !traffic.CanSend(origin))
            return [];
        if (scenario.Traffic.Collects)
            return [.. traffic.Origins.Where(each => traffic.CanReachSource(each) && !_exempt.Contains(each))];
        IEnumerable<int> others = Enumerable.Range(0, network.Count).Where(sensor => sensor != origin);
        if (origin == network.Source)
            return [.. others.Where(_protocol.HasBackbone ? ExpectsCoverage : truth.CanBeReached)];

        // A backbone is rooted at the source, and owes nothing to an origin that is cut off from it.
        if (_protocol.HasBackbone)
        {
            bool isAttached = truth.IsUp(network.Source) && traffic.CanReachSource(origin) && ExpectsCoverage(origin);
            return isAttached ? [.. others.Where(ExpectsCoverage)] : [];
        }

        int[] layers = truth.LayersFrom(origin);
        return [.. others.Where(sensor => layers[sensor] != LinkTable.NoLayer)];
    }

    public void CheckElection(ElectionRecord election, SimTime settled)
    {
        if (!_settings.Backbone)
            return;
        _backbones.Candidates++;
        SimTime since = SimTime.Min(election.Began, settled - _settings.Recovery);
        if (election.Deaths.Count == 0 && (dynamics.IsStatic || !IsDisturbedSince(since)))
            CheckBackbone(election.Relays, settled);
    }

    /// <summary>
    /// Roles declared outside any election are checked once, at the first broadcast in an undisturbed network.
    /// </summary>
    public void CheckDeclaredRoles(bool isNew, IReadOnlyList<int> relays, SimTime now)
    {
        if (isNew && _protocol.HasBackbone && _settings.Backbone)
        {
            _hasUncheckedRoles = true;
            _backbones.Candidates++;
        }

        if (!_hasUncheckedRoles || IsDisturbedSince(now - _settings.Recovery))
            return;
        _hasUncheckedRoles = false;
        CheckBackbone([.. relays.Where(truth.IsUp)], now);
    }

    public void CheckBroadcast(in ClosedBroadcast broadcast)
    {
        CheckDelivery(broadcast);
        if (_settings.Progress && _progress.Check(broadcast) is { } finding)
        {
            MustStop = true;
            Record(broadcast.Row.Time, finding);
        }
    }

    public void ReportException(in SensorEvent failure)
    {
        MustStop = true;
        ProtocolStack ??= failure.Text ?? "";
        IsStuck |= failure.Kind == SensorEventKind.CommandTimedOut;
        bool isCommands = failure.Kind is SensorEventKind.CommandFailed or SensorEventKind.CommandTimedOut;
        string message = isCommands ? $"The protocol's command {failure.Name}" : $"The protocol threw {failure.Name}";
        Record(failure.Time, new Finding(ProtocolCheck, [failure.Sensor.Index], message));
    }

    public void ReportStuck(HandlerTimedOut timeout)
    {
        const string Message = "The protocol does not return from a handler, in the window that begins at this time.";
        MustStop = true;
        IsStuck = true;
        Record(timeout.Time, new Finding(ProtocolCheck, [timeout.Sensor.Index], Message));
    }

    private void CheckDelivery(in ClosedBroadcast broadcast)
    {
        if (_settings.Delivery is not { } share)
            return;
        _broadcasts.Candidates++;
        BroadcastRow row = broadcast.Row;
        int expected = broadcast.Injection.ExpectedReceivers.Count;
        if (expected == 0 || IsDisturbedSince(row.Time - _settings.Recovery))
            return;
        _broadcasts.Judged++;
        bool collects = scenario.Traffic.Collects;
        if (DeliveryCheck.Check(row.Number, expected, broadcast.Missed, share, collects) is { } finding)
            Record(row.Time, finding);
    }

    private void CheckBackbone(IReadOnlyList<int> relays, SimTime now)
    {
        _backbones.Judged++;
        LinkTable links = dynamics.CommunicationLinks;

        // No election of bounded length can be sure to find a weak link. The radio's own loss weakens every link alike.
        LinkTable goodLinks = links.WithMinPdr(_settings.MinPdr / (1 - scenario.Radio.Loss));

        // Where every link is good, ExpectsCoverage has made this search already.
        int[]? layers =
            goodLinks == links ? null : UsableOf(goodLinks).Layers(network.Source, truth.IsUp, truth.CanRelay);
        if (BackboneCheck.Check(UsableOf(links), network.Source, relays, CanRelay, MustCover) is { } finding)
            Record(now, finding);

        LinkTable UsableOf(LinkTable table) => _protocol.UsesOneWayLinks ? table : table.TwoWay;

        bool CanRelay(int sensor) => truth.IsUp(sensor) && truth.CanRelay(sensor);

        bool MustCover(int sensor) => layers?[sensor] != LinkTable.NoLayer && ExpectsCoverage(sensor);
    }

    /// <summary>
    /// Where control frames cost energy, a sensor that cannot pay for them cannot make itself known to a backbone.
    /// </summary>
    private bool ExpectsCoverage(int sensor)
    {
        bool isReachable = _protocol.UsesOneWayLinks ? truth.CanBeReached(sensor) : truth.CanBeReachedTwoWay(sensor);
        bool canPayForControl = scenario.Energy.Charge == Charge.Payload || truth.CanRelay(sensor);
        return isReachable && canPayForControl && !_exempt.Contains(sensor);
    }

    /// <summary>
    /// No protocol can be right about a change that it has not yet heard of, nor while it can hardly hear.
    /// </summary>
    private bool IsDisturbedSince(SimTime since) =>
        dynamics.LastChange > since || truth.LastDeath > since || dynamics.Faults.Active.Any(fault => fault.IsNoise);

    private void Record(SimTime time, Finding finding)
    {
        string[] sensors = [.. finding.Sensors.Take(MaxListed).Select(network.Id)];
        var violation = new Violation(finding.Check, time.Seconds, sensors, finding.Message);
        if (_violations.Count < MaxListed)
            _violations.Add(violation);
        else
            _unlistedViolations++;
        MustStop |= _settings.OnViolation == OnViolation.Stop;
        publish(time, violation);
    }
}
