using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Checks;

/// <summary>Decides when each check applies, and keeps the violations.</summary>
internal sealed class CheckRunner(
    Scenario scenario,
    Network network,
    NetworkDynamics dynamics,
    GroundTruth truth,
    Action<SimTime, Violation> announce
)
{
    /// <summary>A broken protocol can break a check at every turn, and name a million sensors each time.</summary>
    private const int MaxListed = 100;

    private readonly List<Violation> _violations = [];
    private readonly HashSet<int> _exempt = [];
    private readonly ProgressCheck _progress = new();
    private readonly ProtocolAttribute _protocol = ProtocolCatalog.Describe(scenario.Protocol.GetType());
    private bool _hasUncheckedRoles;

    /// <summary>The first violations. All of them are announced.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public int UnlistedViolations { get; private set; }

    public int BackbonesChecked { get; private set; }

    public int BroadcastsChecked { get; private set; }

    public bool MustStop { get; private set; }

    public bool ProtocolFailed => ProtocolStack is not null || IsStuck;

    public bool IsStuck { get; private set; }

    /// <summary>Where the protocol first threw, if it has.</summary>
    public string? ProtocolStack { get; private set; }

    /// <summary>That sensor could not pay for a control frame.</summary>
    public void Exempt(int sensor) => _exempt.Add(sensor);

    public void CheckElection(ElectionRecord election, SimTime settled)
    {
        if (
            election.Deaths.Count == 0
            && (dynamics.IsStatic || !IsDisturbedSince(SimTime.Min(election.Began, settled - scenario.Checks.Recovery)))
        )
        {
            CheckBackbone(election.Relays, settled);
        }
    }

    /// <summary>
    /// Roles that no election settles are judged once, at the first broadcast that finds the network at rest.
    /// </summary>
    public void CheckDeclaredRoles(bool isNew, IReadOnlyList<int> relays, SimTime now)
    {
        _hasUncheckedRoles |= isNew && _protocol.HasBackbone;
        if (!_hasUncheckedRoles || IsDisturbedSince(now - scenario.Checks.Recovery))
            return;
        _hasUncheckedRoles = false;
        CheckBackbone([.. relays.Where(truth.IsUp)], now);
    }

    /// <summary>
    /// Whether a broadcast that is injected now counts against progress. A fault excuses it, unless the run has no set
    /// end and no fault will ever begin or end again, for then nothing else would stop it.
    /// </summary>
    public bool MustMakeProgress() =>
        (dynamics.Faults.Active.Count == 0 && truth.Audience.CanReachAnyone)
        || (scenario.Traffic.IsOpenEnded && dynamics.Faults.NextChange == SimTime.Never);

    /// <summary>The sensors that a broadcast injected now could reach.</summary>
    public IReadOnlyList<int> ExpectedReceivers()
    {
        if (!scenario.TracksReceivers || !truth.IsUp(network.Source))
            return [];
        Func<int, bool> isExpected = _protocol.HasBackbone ? ExpectsCoverage : truth.CanBeReached;
        return [.. Enumerable.Range(0, network.Count).Where(sensor => sensor != network.Source && isExpected(sensor))];
    }

    public void CheckBroadcast(in ClosedBroadcast broadcast, ElectionRecord? running)
    {
        BroadcastRow row = broadcast.Row;
        if (
            scenario.Checks.Delivery is { } share
            && broadcast.Injection.ExpectedReceivers.Count > 0
            && !IsDisturbedSince(row.Time - scenario.Checks.Recovery)
        )
        {
            BroadcastsChecked++;
            if (
                DeliveryCheck.Check(row.Number, broadcast.Injection.ExpectedReceivers.Count, broadcast.Missed, share) is
                { } finding
            )
            {
                Record(row.Time, finding);
            }
        }

        if (
            !scenario.Checks.Progress
            || !_progress.IsBrokenBy(broadcast.Injection.MustMakeProgress, broadcast.ReachedSomeone)
        )
        {
            return;
        }

        string cause = running is null
            ? ""
            : $" The election that began at {SettingText.Of(running.Began.Seconds)} s has not settled"
                + (running.RanOutOfEnergy ? ", because sensors ran out of energy during it." : ".");
        MustStop = true;
        Record(
            row.Time,
            new Finding(
                ProgressCheck.Name,
                running?.Deaths ?? [],
                $"Broadcasts {row.Number - ProgressCheck.Limit + 1} to {row.Number} reached nobody by their "
                    + $"deadlines.{cause}"
            )
        );
    }

    public void ReportException(in SensorEvent failure)
    {
        MustStop = true;
        ProtocolStack = ProtocolStack ?? failure.Text ?? "";
        Record(failure.Time, new Finding("protocol", [failure.Sensor.Index], $"The protocol threw {failure.Name}"));
    }

    public void ReportStuck(HandlerTimedOut stuck)
    {
        MustStop = true;
        IsStuck = true;
        Record(
            stuck.Time,
            new Finding(
                "protocol",
                [stuck.Sensor.Index],
                "The protocol does not return from a handler, in the window that begins at this time."
            )
        );
    }

    private void CheckBackbone(IReadOnlyList<int> relays, SimTime now)
    {
        if (!scenario.Checks.Backbone)
            return;
        BackbonesChecked++;
        LinkTable links = _protocol.UsesOneWayLinks ? dynamics.CommunicationLinks : dynamics.CommunicationLinks.TwoWay;

        // No bounded election can be sure to find a faint link. The radio's own loss weakens every link alike.
        LinkTable good = dynamics.CommunicationLinks.WithMinPdr(scenario.Checks.MinPdr / (1 - scenario.Radio.Loss));

        // Where every link is good, IsOwedCover has made this search already.
        int[]? layers =
            good == dynamics.CommunicationLinks
                ? null
                : (_protocol.UsesOneWayLinks ? good : good.TwoWay).Layers(network.Source, truth.IsUp, truth.CanRelay);
        if (BackboneCheck.Check(links, network.Source, relays, CanRelay, MustCover) is { } finding)
            Record(now, finding);

        bool CanRelay(int sensor) => truth.IsUp(sensor) && truth.CanRelay(sensor);

        bool MustCover(int sensor) => layers?[sensor] != LinkTable.NoLayer && ExpectsCoverage(sensor);
    }

    /// <summary>
    /// Where control frames cost energy, a sensor that cannot pay for them cannot make itself known to a backbone.
    /// </summary>
    private bool ExpectsCoverage(int sensor) =>
        (_protocol.UsesOneWayLinks ? truth.CanBeReached(sensor) : truth.CanBeReachedTwoWay(sensor))
        && !_exempt.Contains(sensor)
        && (scenario.Energy.Charge == Charge.Payload || truth.CanRelay(sensor));

    /// <summary>
    /// No protocol can be right about a change that it has not yet heard of, nor while it can hardly hear.
    /// </summary>
    private bool IsDisturbedSince(SimTime since) =>
        dynamics.LastChange > since || truth.LastDeath > since || dynamics.Faults.Active.Any(fault => fault.IsNoise);

    private void Record(SimTime time, Finding finding)
    {
        var violation = new Violation(
            finding.Check,
            time.Seconds,
            [.. finding.Sensors.Take(MaxListed).Select(network.Id)],
            finding.Message
        );
        if (_violations.Count < MaxListed)
            _violations.Add(violation);
        else
            UnlistedViolations++;
        MustStop |= scenario.Checks.OnViolation == OnViolation.Stop;
        announce(time, violation);
    }
}
