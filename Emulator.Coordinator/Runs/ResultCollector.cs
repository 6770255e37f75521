using System.Globalization;
using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Turns the regions' reports into rows and figures. It reads them in an order that no split can change.
/// </summary>
internal sealed class ResultCollector
{
    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly NetworkDynamics _dynamics;
    private readonly EnergyLedger _ledger;
    private readonly SortedDictionary<string, long> _counters = new(StringComparer.Ordinal);
    private readonly List<EventRow> _expected = [];
    private int? _firstDeath;
    private int? _partition;

    public ResultCollector(RunSetup setup, NetworkDynamics dynamics)
    {
        _scenario = setup.Scenario;
        _network = setup.Network;
        _dynamics = dynamics;
        _ledger = new EnergyLedger(_network, _scenario.Energy);
        GroundTruth = new GroundTruth(_network, dynamics);
        Broadcasts = new DeliveryTracker(_scenario, _network.Reachable);
        Backbones = new BackboneTracker(_network);
        Checks = new CheckRunner(_scenario, _network, dynamics, GroundTruth, Announce);
        Timeline = setup.KeepsTimeline ? new TimelineRecorder(setup, dynamics, GroundTruth, _ledger.Frames) : null;
    }

    public required RunObserver Observer { get; set; }

    public GroundTruth GroundTruth { get; }

    public DeliveryTracker Broadcasts { get; }

    public BackboneTracker Backbones { get; }

    public CheckRunner Checks { get; }

    public TimelineRecorder? Timeline { get; }

    public ulong Digest { get; private set; }

    public FaultRecoveryTracker Recovery { get; } = new();

    public long ControlSent => _ledger.Frames.Control.Sent;

    public RunProgress Progress => new(Broadcasts.Sent, GroundTruth.Alive, Backbones.Builds, _ledger.ShareSpent);

    /// <summary>Holds an event back until the regions have reported that time.</summary>
    public void Defer(EventRow row) => _expected.Add(row);

    public void AddReports(Advance advance, IReadOnlyList<HorizonReport> reports)
    {
        _expected.ForEach(Announce);
        _expected.Clear();

        // The source comes last in each instant, so that a backbone which settles then has all its roles.
        ILookup<bool, SensorEvent> sensorEvents = reports
            .SelectMany(report => report.Events)
            .OrderBy(sensorEvent =>
                (sensorEvent.Time, sensorEvent.Sensor.Index == _network.Source, sensorEvent.Sensor.Index)
            )
            .ToLookup(sensorEvent =>
                sensorEvent.Time == advance.From
                && sensorEvent.Kind is SensorEventKind.CannotRelay or SensorEventKind.Died
                && _dynamics.LastChange == advance.From
            );

        // A sensor that a fault kills at the moment of an injection was not there for it.
        foreach (SensorEvent sensorEvent in sensorEvents[true])
            Read(sensorEvent);
        if (advance.Inject is not null)
        {
            Broadcasts.Inject(
                new Injection(GroundTruth.Audience, Checks.MustMakeProgress(), Checks.ExpectedReceivers(), ControlSent)
            );
        }

        foreach (HorizonReport report in reports)
            Tally(report);
        foreach (SensorEvent sensorEvent in sensorEvents[false])
            Read(sensorEvent);
        foreach (
            TracedReception copy in reports
                .SelectMany(report => report.Trace)
                .OrderBy(copy => (copy.Order, copy.Receiver.Index))
        )
        {
            Observer.OnFrame(copy);
            Timeline?.Add(copy);
        }

        foreach (ClosedBroadcast closed in Broadcasts.Close(reports[0].Reached))
        {
            Announce(closed);
            Recovery.Add(closed);
            Checks.CheckBroadcast(closed, Backbones.OpenElection);
        }

        Digest = reports.Aggregate(0UL, (sum, report) => sum + report.Digest);
        Timeline?.EndHorizon(advance, reports, Broadcasts.Sent, _ledger.Frames);
    }

    public Population DetectPartition(SimTime now)
    {
        Population population = GroundTruth.Population;
        if (_partition is null && population.IsPartitioned && CountsForLifetime(now))
        {
            _partition = Broadcasts.Sent;
            Announce(
                now,
                "partition",
                [.. GroundTruth.Partitioned.Select(_network.Id)],
                population.Alive == 1 ? "only the source is alive" : null
            );
        }

        return population;
    }

    public RunResult BuildResult(
        Ending ending,
        SimTime now,
        IReadOnlyList<FinalStateReport>? finalStates,
        Execution execution
    )
    {
        foreach (ClosedBroadcast closed in Broadcasts.Close(SimTime.Never))
            Announce(closed);
        SensorFinalState?[] sensors = ReportSensors(finalStates);
        ProtocolAttribute protocol = ProtocolCatalog.Describe(_scenario.Protocol.GetType());
        var result = new RunResult
        {
            Digest = Digest.ToString("x16", CultureInfo.InvariantCulture),
            Seed = _scenario.Seed,
            Protocol = protocol.Name,
            ProtocolAssembly = ProtocolCatalog.BuildOf(_scenario.Protocol.GetType()),
            Ended = ending,
            VirtualTimeS = now.Seconds,
            Topology = TopologyMetrics.Of(_network),
            Broadcasts = Broadcasts.Metrics,
            Lifetime = new Lifetime(Broadcasts.Served, _firstDeath, _partition),
            Backbone = protocol.HasBackbone ? Backbones.Summary : null,
            Frames = _ledger.Frames,
            Energy = _ledger.Energy,
            Recovery = Recovery.Metrics(ControlSent),
            Counters = _counters,
            Judged = new Judged(Checks.BackbonesChecked, Checks.BroadcastsChecked),
            Violations = Checks.Violations,
            Warnings = [],
            Execution = execution with { ProtocolStack = Checks.ProtocolStack, IsStuck = Checks.IsStuck },
        };
        if (Timeline is not null)
            Observer.OnTimeline(Timeline.Build(result, now, finalStates is null ? null : sensors));
        return result with
        {
            Warnings =
            [
                .. ResultWarnings.OfScenario(
                    result,
                    _scenario,
                    _network,
                    _dynamics,
                    hasFinalStates: finalStates is not null
                ),
                .. ResultWarnings.OfRun(result, this),
            ],
        };
    }

    /// <summary>Lifetimes count broadcasts, and none is sent while a run waits for its last deadline.</summary>
    private bool CountsForLifetime(SimTime time) => time <= _scenario.Traffic.Interval * (Broadcasts.Sent + 1);

    private void Tally(HorizonReport report)
    {
        _ledger.Add(report);
        Broadcasts.Late += report.LateDeliveries;
        foreach (BroadcastProgress progress in report.Broadcasts)
            Broadcasts.Add(progress);
        foreach (Delivery delivery in report.Deliveries)
            Broadcasts.Add(delivery);
        foreach (var (name, amount) in report.Counters)
            _counters[name] = _counters.GetValueOrDefault(name) + amount;
    }

    private void Read(in SensorEvent sensorEvent)
    {
        int sensor = sensorEvent.Sensor.Index;
        Timeline?.Add(sensorEvent);
        switch (sensorEvent.Kind)
        {
            case SensorEventKind.ElectionBegan:
                Backbones.BeginElection(sensorEvent.Number, sensorEvent.Time);
                break;
            case SensorEventKind.Relay
            or SensorEventKind.Leaf when sensorEvent.Parent is { Index: var parent } && (uint)parent >= _network.Count:
                Checks.ReportException(
                    sensorEvent with
                    {
                        Name =
                            $"ArgumentException: DeclareRole names {sensorEvent.Parent} as the parent, "
                            + "and there is no such sensor.",
                    }
                );
                break;
            case SensorEventKind.Relay or SensorEventKind.Leaf:
                Backbones.DeclareRole(sensorEvent.Number, sensor, sensorEvent.Kind == SensorEventKind.Relay);
                break;
            case SensorEventKind.Settled when Backbones.Settle(sensorEvent.Number) is { } election:
                Timeline?.SetBackbone(election.Relays, sensorEvent.Time);
                Checks.CheckElection(election, sensorEvent.Time);
                break;
            case SensorEventKind.Repaired or SensorEventKind.Retired:
                Backbones.Repair(sensor, isRelay: sensorEvent.Kind == SensorEventKind.Repaired);
                break;
            case SensorEventKind.BroadcastStarted:
                Broadcasts.Launch((int)sensorEvent.Number, sensorEvent.Time);
                Backbones.ApplyRepairs();
                bool isNew = Backbones.AdoptDeclaredRoles();
                Timeline?.SetBackbone(Backbones.CurrentRelays, sensorEvent.Time);
                Checks.CheckDeclaredRoles(isNew, Backbones.CurrentRelays, sensorEvent.Time);
                if (Backbones.Launch((int)sensorEvent.Number) is { } row)
                    Announce(row);
                break;
            case SensorEventKind.CannotRelay:
                GroundTruth.MarkCannotRelay(sensor);
                break;
            case SensorEventKind.CannotSendControl:
                Checks.Exempt(sensor);
                Backbones.OpenElection?.HasMutedSensor = true;
                break;
            case SensorEventKind.Died:
                GroundTruth.MarkDead(sensor, Broadcasts.Sent, sensorEvent.Time);
                _firstDeath ??= CountsForLifetime(sensorEvent.Time) ? Broadcasts.Sent : null;
                Backbones.RecordDeath(sensor, sensorEvent.Time);
                Announce(sensorEvent.Time, "death", [_network.Id(sensor)]);
                break;
            case SensorEventKind.Recorded:
                Announce(sensorEvent.Time, sensorEvent.Name!, [_network.Id(sensor)], sensorEvent.Text);
                break;
            case SensorEventKind.ProtocolThrew:
                Checks.ReportException(sensorEvent);
                break;
        }
    }

    private void Announce(SimTime time, string name, IReadOnlyList<string> sensors, string? message = null) =>
        Announce(new EventRow(time.Seconds, Broadcasts.Sent, name, sensors, message));

    private void Announce(SimTime time, Violation violation)
    {
        Observer.OnEvent(
            new EventRow(
                time.Seconds,
                Broadcasts.Sent,
                "violation",
                violation.Sensors,
                $"{violation.Check}: {violation.Message}"
            )
        );
        Timeline?.Add(violation);
    }

    private void Announce(EventRow row)
    {
        Observer.OnEvent(row);
        Timeline?.Add(row);
    }

    private void Announce(BackboneRow row)
    {
        Observer.OnBackbone(row);
        Timeline?.Add(row);
    }

    private void Announce(in ClosedBroadcast broadcast)
    {
        Observer.OnBroadcast(broadcast.Row);
        Timeline?.Add(broadcast);
    }

    /// <summary>Returns the census by sensor.</summary>
    private SensorFinalState?[] ReportSensors(IReadOnlyList<FinalStateReport>? reports)
    {
        var finalStates = new SensorFinalState?[_network.Count];
        if (reports is not null)
        {
            _ledger.Audit(reports);
            foreach (SensorFinalState sensor in reports.SelectMany(report => report.Sensors))
                finalStates[sensor.Id.Index] = sensor;
        }

        for (int sensor = 0; sensor < finalStates.Length; sensor++)
        {
            decimal? left =
                finalStates[sensor] is { } known && _network.HasBattery(sensor)
                    ? _scenario.Energy.ToUnits(known.Battery.Quanta)
                    : null;
            Observer.OnSensor(
                new SensorRow(
                    sensor,
                    left,
                    GroundTruth.DiedAt(sensor),
                    finalStates[sensor]?.DataSent,
                    finalStates[sensor]?.ControlSent
                )
            );
        }

        return finalStates;
    }
}
