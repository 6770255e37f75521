using System.Globalization;
using Emulator.Coordinator.Outcomes;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>Turns the regions' reports into rows and figures. It reads them in an order that no split can change.</summary>
internal sealed class Books
{
    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly World _world;
    private readonly Ledger _ledger;
    private readonly SortedDictionary<string, long> _counters = new(StringComparer.Ordinal);
    private readonly List<EventRow> _expected = [];
    private int? _firstDeath;
    private int? _partition;

    public Books(RunSetup setup, World world)
    {
        (_scenario, _network, _world) = (setup.Scenario, setup.Network, world);
        _ledger = new Ledger(_network, _scenario.Energy);
        Truth = new GroundTruth(_network, world);
        Broadcasts = new BroadcastBook(_scenario, _network.Reachable);
        Backbones = new BackboneBook(_network);
        Referee = new Referee(_scenario, _network, world, Truth, Announce);
        Timeline = setup.KeepsTimeline ? new TimelineBook(setup, world, Truth, _ledger.Frames) : null;
    }

    public required RunObserver Observer { get; set; }

    public GroundTruth Truth { get; }

    public BroadcastBook Broadcasts { get; }

    public BackboneBook Backbones { get; }

    public Referee Referee { get; }

    public TimelineBook? Timeline { get; }

    public ulong Digest { get; private set; }

    public RecoveryBook Recovery { get; } = new();

    public long ControlSent => _ledger.Frames.Control.Sent;

    public RunProgress Progress => new(Broadcasts.Sent, Truth.Alive, Backbones.Builds, _ledger.ShareSpent);

    /// <summary>Holds an event back until the regions have reported that time.</summary>
    public void Expect(EventRow row) => _expected.Add(row);

    public void Enter(Advance order, IReadOnlyList<HorizonReport> reports)
    {
        _expected.ForEach(Announce);
        _expected.Clear();

        // The source comes last in each instant, so that a backbone which settles then has all its roles.
        ILookup<bool, Note> notes = reports.SelectMany(report => report.Notes)
            .OrderBy(note => (note.Time, note.Sensor.Index == _network.Source, note.Sensor.Index))
            .ToLookup(note => note.Time == order.From && note.Kind is NoteKind.Unable or NoteKind.Died && _world.LastChange == order.From);

        // A sensor that a fault kills at the moment of an injection was not there for it.
        foreach (Note note in notes[true])
            Read(note);
        if (order.Inject is not null)
            Broadcasts.Inject(new Injection(Truth.Audience, Referee.MustMakeProgress(), Referee.Owed(), ControlSent));
        foreach (HorizonReport report in reports)
            Tally(report);
        foreach (Note note in notes[false])
            Read(note);
        foreach (HeardCopy copy in reports.SelectMany(report => report.Trace).OrderBy(copy => (copy.Order, copy.Receiver.Index)))
        {
            Observer.OnFrame(copy);
            Timeline?.Add(copy);
        }

        foreach (ClosedBroadcast closed in Broadcasts.Close(reports[0].Reached))
        {
            Announce(closed);
            Recovery.Add(closed);
            Referee.JudgeBroadcast(closed, Backbones.Running);
        }

        Digest = reports.Aggregate(0UL, (sum, report) => sum + report.Digest);
        Timeline?.Reach(order, reports, Broadcasts.Sent, _ledger.Frames);
    }

    public Population JudgePartition(SimTime now)
    {
        Population population = Truth.Population;
        if (_partition is null && population.IsPartitioned && CountsForLifetime(now))
        {
            _partition = Broadcasts.Sent;
            Announce(now, "partition", [.. Truth.Starved.Select(_network.Id)], population.Alive == 1 ? "only the source is alive" : null);
        }

        return population;
    }

    public RunResult Close(Ending ending, SimTime now, IReadOnlyList<CensusReport>? census, Execution execution)
    {
        foreach (ClosedBroadcast closed in Broadcasts.Close(SimTime.Never))
            Announce(closed);
        SensorCensus?[] sensors = ReportSensors(census);
        ProtocolAttribute protocol = ProtocolCatalog.Describe(_scenario.Protocol.GetType());
        var result = new RunResult
        {
            Digest = Digest.ToString("x16", CultureInfo.InvariantCulture),
            Seed = _scenario.Seed,
            Protocol = protocol.Name,
            ProtocolAssembly = ProtocolCatalog.BuildOf(_scenario.Protocol.GetType()),
            Ended = ending,
            VirtualTimeS = now.Seconds,
            Topology = TopologyFigures.Of(_network),
            Broadcasts = Broadcasts.Figures,
            Lifetime = new Lifetime(Broadcasts.Served, _firstDeath, _partition),
            Backbone = protocol.HasBackbone ? Backbones.Summary : null,
            Frames = _ledger.Frames,
            Energy = _ledger.Energy,
            Recovery = Recovery.Figures(ControlSent),
            Counters = _counters,
            Judged = new Judged(Referee.BackbonesJudged, Referee.BroadcastsJudged),
            Violations = Referee.Violations,
            Warnings = [],
            Execution = execution with { ProtocolStack = Referee.ProtocolStack, IsStuck = Referee.IsStuck },
        };
        if (Timeline is not null)
            Observer.OnTimeline(Timeline.Close(result, now, census is null ? null : sensors));
        return result with { Warnings = [.. Caveats.OfScenario(result, _scenario, _network, _world, hasCensus: census is not null), .. Caveats.OfRun(result, this)] };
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

    private void Read(in Note note)
    {
        int sensor = note.Sensor.Index;
        Timeline?.Add(note);
        switch (note.Kind)
        {
            case NoteKind.ElectionBegan:
                Backbones.Begin(note.Number, note.Time);
                break;
            case NoteKind.Relay or NoteKind.Leaf when note.Parent is { Index: var parent } && (uint)parent >= _network.Count:
                Referee.JudgeFailure(note with { Name = $"ArgumentException: DeclareRole names {note.Parent} as the parent, and there is no such sensor." });
                break;
            case NoteKind.Relay or NoteKind.Leaf:
                Backbones.DeclareRole(note.Number, sensor, note.Kind == NoteKind.Relay);
                break;
            case NoteKind.Settled when Backbones.Settle(note.Number) is { } election:
                Timeline?.Follow(election.Relays, note.Time);
                Referee.JudgeBackbone(election, note.Time);
                break;
            case NoteKind.Repaired or NoteKind.Retired:
                Backbones.Repair(sensor, isRelay: note.Kind == NoteKind.Repaired);
                break;
            case NoteKind.Launched:
                Broadcasts.Launch((int)note.Number, note.Time);
                Backbones.ApplyRepairs();
                bool isNew = Backbones.Sample();
                Timeline?.Follow(Backbones.Standing, note.Time);
                Referee.JudgeSample(isNew, Backbones.Standing, note.Time);
                if (Backbones.Launch((int)note.Number) is { } row)
                    Announce(row);
                break;
            case NoteKind.Unable:
                Truth.MarkUnable(sensor);
                break;
            case NoteKind.Muted:
                Referee.Excuse(sensor);
                Backbones.Running?.HasMutedSensor = true;
                break;
            case NoteKind.Died:
                Truth.MarkDead(sensor, Broadcasts.Sent, note.Time);
                _firstDeath ??= CountsForLifetime(note.Time) ? Broadcasts.Sent : null;
                Backbones.NoteDeath(sensor, note.Time);
                Announce(note.Time, "death", [_network.Id(sensor)]);
                break;
            case NoteKind.Recorded:
                Announce(note.Time, note.Name!, [_network.Id(sensor)], note.Text);
                break;
            case NoteKind.Failed:
                Referee.JudgeFailure(note);
                break;
        }
    }

    private void Announce(SimTime time, string name, IReadOnlyList<string> sensors, string? message = null) =>
        Announce(new EventRow(time.Seconds, Broadcasts.Sent, name, sensors, message));

    private void Announce(SimTime time, Violation violation)
    {
        Observer.OnEvent(new EventRow(time.Seconds, Broadcasts.Sent, "violation", violation.Sensors, $"{violation.Check}: {violation.Message}"));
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
    private SensorCensus?[] ReportSensors(IReadOnlyList<CensusReport>? reports)
    {
        var census = new SensorCensus?[_network.Count];
        if (reports is not null)
        {
            _ledger.Audit(reports);
            foreach (SensorCensus sensor in reports.SelectMany(report => report.Sensors))
                census[sensor.Id.Index] = sensor;
        }

        for (int sensor = 0; sensor < census.Length; sensor++)
        {
            decimal? left = census[sensor] is { } known && _network.HasBattery(sensor) ? _scenario.Energy.ToUnits(known.Left.Quanta) : null;
            Observer.OnSensor(new SensorRow(sensor, left, Truth.DiedAt(sensor), census[sensor]?.DataSent, census[sensor]?.ControlSent));
        }

        return census;
    }
}
