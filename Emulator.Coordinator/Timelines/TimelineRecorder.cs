using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// Records a run for its report. It changes no result, and its memory does not grow with the length of the run.
/// </summary>
internal sealed class TimelineRecorder
{
    private const int MaxBuilds = 256;
    private const int LatencySteps = 400;

    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly NetworkDynamics _dynamics;
    private readonly DisplayedSensors _shown;
    private readonly MapBudget _budget;
    private readonly SnapshotBuilder _snapshots;
    private readonly SnapshotSampler _sampler;
    private readonly BackboneTreeLog _trees;
    private readonly EventLog _events;
    private readonly FrameLog? _frames;
    private readonly DeliveryLog _delivery;
    private readonly Decimator<(int Broadcast, SomeSensors Relays)> _builds = new(MaxBuilds);
    private readonly List<BackboneTree?> _violatingTrees = [];
    private readonly decimal?[] _diedS;
    private long _buildCount;
    private int _deaths;

    public TimelineRecorder(
        Scenario scenario,
        Network network,
        NetworkDynamics dynamics,
        GroundTruth truth,
        bool isTraced,
        ReadingTracker? readings
    )
    {
        _scenario = scenario;
        _network = network;
        _dynamics = dynamics;
        _delivery = new DeliveryLog(keepsTimes: scenario.Traffic.HasRandomGaps);
        _shown = new DisplayedSensors(network);
        _budget = MapBudget.For(scenario, network, _shown.Count);
        _snapshots = new SnapshotBuilder(scenario, network, dynamics, truth, _shown, readings);
        _sampler = new SnapshotSampler(_budget);
        _trees = new BackboneTreeLog(_shown);
        _events = new EventLog(scenario, _shown);
        _frames = isTraced ? new FrameLog(network, _shown) : null;
        _diedS = new decimal?[_shown.Count];
        var noFrames = new FrameCounts(0, 0, 0, 0, 0, 0);
        RecordSample(SimTime.Zero, broadcasts: 0, new FrameMetrics(noFrames, noFrames));
    }

    public bool WantsSamples => _sampler.WantsNext;

    public void Add(in TracedReception copy) => _frames?.Add(copy);

    public void Add(in ClosedBroadcast broadcast) =>
        _delivery.Add(broadcast.Row, broadcast.Injection.Audience.IsSourceUp);

    public void Add(BackboneRow row) => _builds.Offer(_buildCount++, () => (row.Broadcast, _events.Keep(row.Relays)));

    public void ExplainPartition(IReadOnlyList<string> blockers) => _events.ExplainPartition(blockers);

    public void Add(EventRow row)
    {
        if (_events.Add(row) == 1)
            _sampler.Pin();
    }

    public void Add(in SensorEvent sensorEvent)
    {
        switch (sensorEvent.Kind)
        {
            case SensorEventKind.ElectionBegan:
                _trees.Begin(sensorEvent.Number);
                _frames?.Add(
                    new DeclaredRole(
                        sensorEvent.Time.Microseconds,
                        Sensor: null,
                        IsRelay: false,
                        DisplayedSensors.NotShown
                    )
                );
                break;
            case SensorEventKind.Relay or SensorEventKind.Leaf when _trees.Declare(sensorEvent) is { } role:
                _frames?.Add(role);
                break;
            case SensorEventKind.Retired:
                _trees.Retire(sensorEvent.Sensor.Index);
                break;
            case SensorEventKind.Died
                when _shown.IndexOf(sensorEvent.Sensor.Index) is not DisplayedSensors.NotShown and var index:
                _diedS[index] = sensorEvent.Time.Seconds;
                if (_deaths++ == 0)
                    _sampler.Pin();
                break;
        }
    }

    public void Add(Fault fault, bool begins)
    {
        _sampler.Pin();
        if (begins)
            _events.Add(fault);
    }

    public void Add(Violation violation)
    {
        _sampler.Pin();
        if (_violatingTrees.Count < Math.Max(1, _budget.Pins))
            _violatingTrees.Add(violation.Check == BackboneCheck.Name ? _trees.Current : null);
    }

    /// <summary>Called whenever the current backbone may have changed.</summary>
    public void SetBackbone(IReadOnlyList<int> relays, SimTime time) => _trees.SetBackbone(relays, time);

    /// <summary>Ends a horizon. Its reports hold sensor samples if the command asked for them.</summary>
    public void EndHorizon(Advance advance, IReadOnlyList<HorizonReport> reports, int broadcasts, FrameMetrics frames)
    {
        if (!advance.WantsSamples)
        {
            _sampler.Skip();
            return;
        }

        foreach (HorizonReport report in reports)
            _snapshots.Update(report.Region, report.Samples!.Value);
        RecordSample(reports[0].Reached, broadcasts, frames);
    }

    /// <summary>Without the sensors' final states, the timeline ends at the last snapshot that was kept.</summary>
    public Timeline Build(RunResult result, SimTime now, SensorFinalState?[]? finalStates, RunMetrics metrics)
    {
        if (finalStates is not null)
        {
            foreach (SensorFinalState? entry in finalStates)
            {
                if (entry is { } sensor)
                    _snapshots.Update(sensor);
            }

            _sampler.End(TakeSnapshot(now, _snapshots.Sample(now, result.Broadcasts.Sent, _trees.Size, result.Frames)));
        }

        Snapshot[] snapshots = _sampler.Snapshots;
        List<BackboneTree> trees =
        [
            .. snapshots.Select(snapshot => snapshot.Tree).Concat(_violatingTrees).OfType<BackboneTree>().Distinct(),
        ];
        List<LinkTable> links = [.. snapshots.Select(snapshot => snapshot.Links).OfType<LinkTable>().Distinct()];
        return new Timeline
        {
            Digest = result.Digest,
            IsInJoules = _scenario.Energy.IsInJoules,
            Coverage = _scenario.Traffic.Coverage,
            IntervalS = _scenario.Traffic.Interval.Seconds,
            Collects = _scenario.Traffic.Collects,
            Horizons = _sampler.Horizons,
            Thinning = [.. Thinning(snapshots), .. _events.Thinning()],
            Sensors = Columns(finalStates, metrics),
            Moments =
            [
                .. snapshots.Select(snapshot =>
                    snapshot.Moment with
                    {
                        Energy = Array.ConvertAll(snapshot.Moment.Energy, level =>
                            Rounding.Significant(level, _budget.EnergyDigits)
                        ),
                        Backbone = IndexIn(trees, snapshot.Tree),
                        Links = IndexIn(links, snapshot.Links),
                    }
                ),
            ],
            Backbones = trees,
            JudgedBackbones = _violatingTrees.ConvertAll(tree => IndexIn(trees, tree)),
            Links = links.ConvertAll(_shown.Rows),
            Samples = _sampler.Samples,
            Delivery = _delivery.Spans,
            Builds = [.. _builds.Items.Select(build => build.Broadcast)],
            BuildRelays = [.. _builds.Items.Select(build => build.Relays)],
            LatencyCdf = [.. (metrics.Readings?.Latencies ?? metrics.Broadcasts.Latencies).Cumulative(LatencySteps)],
            Faults = _events.FaultsBefore(now),
            Events = _events.Events,
            Trace = _frames?.Trace,
        };
    }

    private static int? IndexIn<T>(List<T> all, T? item)
        where T : class => item is null ? null : all.IndexOf(item);

    private void RecordSample(SimTime now, int broadcasts, FrameMetrics frames)
    {
        Sample sample = _snapshots.Sample(now, broadcasts, _trees.Size, frames);
        _sampler.Add(sample, () => TakeSnapshot(now, sample));
    }

    private Snapshot TakeSnapshot(SimTime now, Sample sample)
    {
        bool keepsLinks =
            _dynamics.CommunicationLinks == _network.Links ? _budget.KeepsLinks : _budget.KeepsChangedLinks;
        return new Snapshot(
            _snapshots.Moment(now, sample.Broadcasts),
            sample,
            _trees.Current,
            keepsLinks ? _dynamics.CommunicationLinks : null
        );
    }

    private SensorColumns Columns(SensorFinalState?[]? finalStates, RunMetrics metrics)
    {
        Position[]? given = _network.Deployment.Positions is { } all ? _shown.Column(sensor => all[sensor]) : null;
        bool isPlainDisk =
            _scenario.Radio.Model == RadioModel.UnitDisk
            && !_network.Model.HasOwnRanges
            && !_network.Links.HasLossyLinks;
        return new SensorColumns(
            _shown.Column(_network.Id),
            _shown.IndexOf(_network.Source),
            Rounding.Places(given ?? GraphLayout.Place(_shown.Rows(_network.Links))),
            given?.Any(position => position.Z != given[0].Z) == true
                ? Array.ConvertAll(given, position => Math.Round(position.Z, 3))
                : null,
            IsLayout: given is null,
            isPlainDisk ? _network.Model.Range(0) : null,
            _diedS,
            finalStates is null ? null : _shown.Column(sensor => finalStates[sensor]?.DataSent ?? 0),
            finalStates is null ? null : _shown.Column(sensor => finalStates[sensor]?.ControlSent ?? 0),
            finalStates is null
                ? null
                : _shown.Column(sensor => metrics.DeliveriesOf(sensor, finalStates[sensor])?.Delivered ?? 0),
            finalStates is null
                ? null
                : _shown.Column(sensor => metrics.DeliveriesOf(sensor, finalStates[sensor])?.Missed ?? 0)
        );
    }

    private IEnumerable<string> Thinning(Snapshot[] snapshots)
    {
        if (_shown.Count < _network.Count)
        {
            yield return $"The map shows the {_shown.Count:N0} sensors that are fewest hops from the source. "
                + $"The figures and charts count all {_network.Count:N0}.";
        }

        if (_budget.EnergyDigits < 7)
            yield return $"A sensor's energy is rounded to {_budget.EnergyDigits} digits.";
        if (snapshots.Any(snapshot => snapshot.Links is null))
        {
            yield return _budget.KeepsLinks
                ? "Links that changed are too many to keep."
                : "The links are too many to keep.";
        }

        if (_delivery.BroadcastsPerSpan is > 1 and var span)
            yield return $"Each step of the delivery chart sums {span:N0} {_scenario.Traffic.Unit}s.";
        if (_builds.Stride > 1)
            yield return $"One rebuild in {_builds.Stride:N0} is marked.";
        if (_frames?.IsTruncated == true)
            yield return $"The step-through ends after {FrameLog.MaxCopies:N0} copies. receptions.csv has them all.";
    }
}
