using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Outcomes;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>Decides when each check applies, and keeps the violations.</summary>
internal sealed class Referee(Scenario scenario, Network network, World world, GroundTruth truth, Action<SimTime, Violation> announce)
{
    /// <summary>A broken protocol can break a check at every turn, and name a million sensors each time.</summary>
    private const int MaxListed = 100;

    private readonly List<Violation> _violations = [];
    private readonly HashSet<int> _muted = [];
    private readonly ProgressCheck _progress = new();
    private readonly ProtocolAttribute _protocol = ProtocolCatalog.Describe(scenario.Protocol.GetType());
    private bool _hasUnjudgedSample;

    /// <summary>The first violations. All of them are announced.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public int Unlisted { get; private set; }

    public int BackbonesJudged { get; private set; }

    public int BroadcastsJudged { get; private set; }

    public bool MustStop { get; private set; }

    public bool ProtocolFailed => ProtocolStack is not null || IsStuck;

    public bool IsStuck { get; private set; }

    /// <summary>Where the protocol first threw, if it has.</summary>
    public string? ProtocolStack { get; private set; }

    /// <summary>That sensor could not pay for a control frame.</summary>
    public void Excuse(int sensor) => _muted.Add(sensor);

    public void JudgeBackbone(ElectionRecord election, SimTime settled)
    {
        if (election.Deaths.Count == 0 && (world.IsStill || !IsUnsettled(SimTime.Min(election.Began, settled - scenario.Checks.Recovery))))
            Judge(election.Relays, settled);
    }

    /// <summary>Roles that no election settles are judged once, at the first broadcast that finds the network at rest.</summary>
    public void JudgeSample(bool isNew, IReadOnlyList<int> relays, SimTime now)
    {
        _hasUnjudgedSample |= isNew && _protocol.HasBackbone;
        if (!_hasUnjudgedSample || IsUnsettled(now - scenario.Checks.Recovery))
            return;
        _hasUnjudgedSample = false;
        Judge([.. relays.Where(truth.IsUp)], now);
    }

    /// <summary>
    /// Whether a broadcast that is injected now counts against progress. A fault excuses it, unless the run has no set
    /// end and no fault will ever begin or end again, for then nothing else would stop it.
    /// </summary>
    public bool MustMakeProgress() =>
        (world.Faults.Active.Count == 0 && truth.Audience.CanReachAnyone) || (scenario.Traffic.IsOpenEnded && world.Faults.NextChange == SimTime.Never);

    /// <summary>The sensors that a broadcast injected now could reach.</summary>
    public IReadOnlyList<int> Owed()
    {
        if (!scenario.NamesDeliveries || !truth.IsUp(network.Source))
            return [];
        Func<int, bool> isOwed = _protocol.HasBackbone ? IsOwedCover : truth.CanBeReached;
        return [.. Enumerable.Range(0, network.Count).Where(sensor => sensor != network.Source && isOwed(sensor))];
    }

    public void JudgeBroadcast(in ClosedBroadcast broadcast, ElectionRecord? running)
    {
        BroadcastRow row = broadcast.Row;
        if (scenario.Checks.Delivery is { } share && broadcast.Injection.Owed.Count > 0 && !IsUnsettled(row.Time - scenario.Checks.Recovery))
        {
            BroadcastsJudged++;
            if (DeliveryCheck.Judge(row.Number, broadcast.Injection.Owed.Count, broadcast.Missed, share) is { } finding)
                Record(row.Time, finding);
        }

        if (!scenario.Checks.Progress || !_progress.IsBrokenBy(broadcast.Injection.MustMakeProgress, broadcast.ReachedSomeone))
            return;
        string cause = running is null ? ""
            : $" The election that began at {SettingText.Of(running.Began.Seconds)} s has not settled"
                + (running.RanOutOfEnergy ? ", because sensors ran out of energy during it." : ".");
        MustStop = true;
        Record(row.Time, new Finding(
            ProgressCheck.Name,
            running?.Deaths ?? [],
            $"Broadcasts {row.Number - ProgressCheck.Limit + 1} to {row.Number} reached nobody by their deadlines.{cause}"));
    }

    public void JudgeFailure(in Note failure)
    {
        (MustStop, ProtocolStack) = (true, ProtocolStack ?? failure.Text ?? "");
        Record(failure.Time, new Finding("protocol", [failure.Sensor.Index], $"The protocol threw {failure.Name}"));
    }

    public void JudgeStuck(Stuck stuck)
    {
        (MustStop, IsStuck) = (true, true);
        Record(stuck.Time, new Finding("protocol", [stuck.Sensor.Index], "The protocol does not return from a handler, in the window that begins at this time."));
    }

    private void Judge(IReadOnlyList<int> relays, SimTime now)
    {
        if (!scenario.Checks.Backbone)
            return;
        BackbonesJudged++;
        LinkTable links = _protocol.UsesOneWayLinks ? world.Usable : world.Usable.TwoWay;

        // No bounded election can be sure to find a faint link. The radio's own loss weakens every link alike.
        LinkTable good = world.Usable.AtLeast(scenario.Checks.MinPdr / (1 - scenario.Radio.Loss));

        // Where every link is good, IsOwedCover has made this search already.
        int[]? layers = good == world.Usable
            ? null
            : (_protocol.UsesOneWayLinks ? good : good.TwoWay).Layers(network.Source, truth.IsUp, truth.IsAble);
        if (BackboneCheck.Judge(links, network.Source, relays, CanRelay, MustCover) is { } finding)
            Record(now, finding);

        bool CanRelay(int sensor) => truth.IsUp(sensor) && truth.IsAble(sensor);

        bool MustCover(int sensor) => layers?[sensor] != LinkTable.NoLayer && IsOwedCover(sensor);
    }

    /// <summary>Where control frames cost energy, a sensor that cannot pay for them cannot make itself known to a backbone.</summary>
    private bool IsOwedCover(int sensor) =>
        (_protocol.UsesOneWayLinks ? truth.CanBeReached(sensor) : truth.CanBeReachedTwoWay(sensor))
        && !_muted.Contains(sensor) && (scenario.Energy.Charge == Charge.Payload || truth.IsAble(sensor));

    /// <summary>No protocol can be right about a change that it has not yet heard of, nor while it can hardly hear.</summary>
    private bool IsUnsettled(SimTime since) => world.LastChange > since || truth.LastDeath > since || world.Faults.Active.Any(fault => fault.IsNoise);

    private void Record(SimTime time, Finding finding)
    {
        var violation = new Violation(finding.Check, time.Seconds, [.. finding.Sensors.Take(MaxListed).Select(network.Id)], finding.Message);
        if (_violations.Count < MaxListed)
            _violations.Add(violation);
        else
            Unlisted++;
        MustStop |= scenario.Checks.OnViolation == OnViolation.Stop;
        announce(time, violation);
    }
}
