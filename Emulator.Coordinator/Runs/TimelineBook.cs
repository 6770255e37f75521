using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Outcomes;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>Records a run for its report. It only watches, and its memory does not grow with the length of the run.</summary>
internal sealed class TimelineBook
{
    private const int MostBuilds = 256;

    private readonly RunSetup _setup;
    private readonly World _world;
    private readonly Excerpt _shown;
    private readonly MapBudget _budget;
    private readonly Camera _camera;
    private readonly Album _album;
    private readonly TreeLog _trees;
    private readonly EventLog _events;
    private readonly FrameLog? _frames;
    private readonly DeliveryLog _delivery = new();
    private readonly Sieve<int> _builds = new(MostBuilds);
    private readonly List<Tree?> _judged = [];
    private readonly decimal?[] _diedS;
    private long _buildCount;
    private int _deaths;

    public TimelineBook(RunSetup setup, World world, GroundTruth truth, FrameFigures frames)
    {
        (_setup, _world, _shown) = (setup, world, new Excerpt(setup.Network));
        _budget = MapBudget.For(setup.Scenario, setup.Network, _shown.Count);
        _camera = new Camera(setup, world, truth, _shown);
        (_album, _trees, _events) = (new Album(_budget), new TreeLog(_shown), new EventLog(setup, _shown));
        _frames = setup.Trace ? new FrameLog(setup.Network, _shown) : null;
        _diedS = new decimal?[_shown.Count];
        Look(SimTime.Zero, broadcasts: 0, frames);
    }

    public bool WantsLook => _album.WantsNext;

    public void Add(in HeardCopy copy) => _frames?.Add(copy);

    public void Add(in ClosedBroadcast broadcast) => _delivery.Add(broadcast.Row, broadcast.Injection.Audience.IsSourceUp);

    public void Add(BackboneRow row) => _builds.Offer(_buildCount++, () => row.Broadcast);

    public void Add(EventRow row)
    {
        if (_events.Add(row) == 1)
            _album.Pin();
    }

    public void Add(in Note note)
    {
        switch (note.Kind)
        {
            case NoteKind.ElectionBegan:
                _trees.Begin(note.Number);
                _frames?.Add(new DeclaredRole(note.Time.Microseconds, Sensor: null, IsRelay: false, Excerpt.Nowhere));
                break;
            case NoteKind.Relay or NoteKind.Leaf when _trees.Declare(note) is { } role:
                _frames?.Add(role);
                break;
            case NoteKind.Retired:
                _trees.Retire(note.Sensor.Index);
                break;
            case NoteKind.Died when _shown.PlaceOf(note.Sensor.Index) is not Excerpt.Nowhere and var place:
                _diedS[place] = note.Time.Seconds;
                if (_deaths++ == 0)
                    _album.Pin();
                break;
        }
    }

    public void Add(Fault fault, bool begins)
    {
        _album.Pin();
        if (begins)
            _events.Add(fault);
    }

    public void Add(Violation violation)
    {
        _album.Pin();
        if (_judged.Count < Math.Max(1, _budget.Pins))
            _judged.Add(violation.Check == BackboneCheck.Name ? _trees.Standing : null);
    }

    /// <summary>Tells it the standing backbone, whenever that may have changed.</summary>
    public void Follow(IReadOnlyList<int> relays, SimTime time) => _trees.Follow(relays, time);

    /// <summary>Ends a horizon, whose reports hold the sensors if its order asked for them.</summary>
    public void Reach(Advance order, IReadOnlyList<HorizonReport> reports, int broadcasts, FrameFigures frames)
    {
        if (!order.Looks)
        {
            _album.Skip();
            return;
        }

        foreach (HorizonReport report in reports)
        {
            foreach (var page in report.Pages)
                _camera.Update(page.AsSpan());
        }

        Look(reports[0].Reached, broadcasts, frames);
    }

    /// <summary>Without a census it ends at the last moment that it kept.</summary>
    public Timeline Close(RunResult result, SimTime now, SensorCensus?[]? census)
    {
        if (census is not null)
        {
            foreach (SensorCensus? entry in census)
            {
                if (entry is { } sensor)
                    _camera.Update([new Glance(sensor.Id, sensor.HasLatest, sensor.Left)]);
            }

            _album.End(Shoot(now, _camera.Sample(now, result.Broadcasts.Sent, _trees.Size, result.Frames)));
        }

        Shot[] shots = _album.Shots;
        List<Tree> trees = [.. shots.Select(shot => shot.Tree).Concat(_judged).OfType<Tree>().Distinct()];
        List<LinkTable> links = [.. shots.Select(shot => shot.Links).OfType<LinkTable>().Distinct()];
        return new Timeline
        {
            Digest = result.Digest,
            IsInJoules = _setup.Scenario.Energy.IsInJoules,
            Coverage = _setup.Scenario.Traffic.Coverage,
            IntervalS = _setup.Scenario.Traffic.Interval.Seconds,
            Horizons = _album.Horizons,
            Thinning = [.. Thinning(shots), .. _events.Thinning()],
            Sensors = Columns(census),
            Moments = [.. shots.Select(shot => shot.Moment with
            {
                Energy = Array.ConvertAll(shot.Moment.Energy, level => Rounding.Significant(level, _budget.EnergyDigits)),
                Backbone = PlaceIn(trees, shot.Tree),
                Links = PlaceIn(links, shot.Links),
            })],
            Backbones = trees,
            JudgedBackbones = _judged.ConvertAll(tree => PlaceIn(trees, tree)),
            Links = links.ConvertAll(_shown.Rows),
            Samples = _album.Samples,
            Delivery = _delivery.Spans,
            Builds = [.. _builds.Items],
            Faults = _events.FaultsBefore(now),
            Events = _events.Events,
            Trace = _frames?.Trace,
        };
    }

    private static int? PlaceIn<T>(List<T> all, T? item)
        where T : class => item is null ? null : all.IndexOf(item);

    private void Look(SimTime now, int broadcasts, FrameFigures frames)
    {
        Sample sample = _camera.Sample(now, broadcasts, _trees.Size, frames);
        _album.Add(sample, () => Shoot(now, sample));
    }

    private Shot Shoot(SimTime now, Sample sample)
    {
        bool keepsLinks = _world.Usable == _setup.Network.Links ? _budget.KeepsLinks : _budget.KeepsChangedLinks;
        return new Shot(_camera.Moment(now, sample.Broadcasts), sample, _trees.Standing, keepsLinks ? _world.Usable : null);
    }

    private SensorColumns Columns(SensorCensus?[]? census)
    {
        Network network = _setup.Network;
        Position[]? given = network.Deployment.Positions is { } all ? _shown.Column(sensor => all[sensor]) : null;
        bool isPlainDisk = _setup.Scenario.Radio.Model == RadioModel.UnitDisk && !network.Model.HasOwnRanges && !network.Links.HasWeakLinks;
        return new SensorColumns(
            _shown.Column(network.Id),
            _shown.PlaceOf(network.Source),
            Rounding.Places(given ?? GraphLayout.Place(_shown.Rows(network.Links))),
            given?.Any(place => place.Z != given[0].Z) == true ? Array.ConvertAll(given, place => Math.Round(place.Z, 3)) : null,
            IsLayout: given is null,
            isPlainDisk ? network.Model.Range(0) : null,
            _diedS,
            census is null ? null : _shown.Column(sensor => census[sensor]?.DataSent ?? 0),
            census is null ? null : _shown.Column(sensor => census[sensor]?.ControlSent ?? 0));
    }

    private IEnumerable<string> Thinning(Shot[] shots)
    {
        if (_shown.Count < _setup.Network.Count)
            yield return $"The map shows the {_shown.Count:N0} sensors that are fewest hops from the source. The figures and charts count all {_setup.Network.Count:N0}.";
        if (_budget.EnergyDigits < 7)
            yield return $"A sensor's energy is rounded to {_budget.EnergyDigits} digits.";
        if (shots.Any(shot => shot.Links is null))
            yield return _budget.KeepsLinks ? "Links that changed are too many to keep." : "The links are too many to keep.";
        if (_delivery.BroadcastsPerSpan > 1)
            yield return $"Each step of the delivery chart sums {_delivery.BroadcastsPerSpan:N0} broadcasts.";
        if (_builds.Stride > 1)
            yield return $"One rebuild in {_builds.Stride:N0} is marked.";
        if (_frames?.IsCutShort == true)
            yield return $"The step-through ends after {FrameLog.MostCopies:N0} copies heard. frames.csv has them all.";
    }
}
