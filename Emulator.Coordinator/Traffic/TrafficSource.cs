using System.Collections.Immutable;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Traffic;

/// <summary>A run's application: which sensors send, and for whom, given the network as it stands.</summary>
internal sealed class TrafficSource
{
    private readonly Network _network;
    private readonly NetworkDynamics _dynamics;
    private readonly GroundTruth _truth;
    private readonly OriginSet _origins;
    private readonly ReadingSchedule? _readings;

    public TrafficSource(Scenario scenario, Network network, NetworkDynamics dynamics, GroundTruth truth)
    {
        _network = network;
        _dynamics = dynamics;
        _truth = truth;
        _origins = new OriginSet(scenario, network);
        _readings = scenario.Traffic.Collects ? new ReadingSchedule(scenario, _origins) : null;
    }

    public IReadOnlyList<int> Origins => _origins.Sensors;

    /// <summary>Whether every origin's battery is too low to send, so that no traffic will start again.</summary>
    public bool IsExhausted => !Origins.Any(_truth.CanRelay);

    /// <summary>The origins that have joined and are dead or crashed.</summary>
    public IEnumerable<int> Down => Origins.Where(origin => !_truth.IsUp(origin)).Except(_dynamics.Faults.Absent);

    /// <summary>Where a broadcast that is injected now starts. Null stands for the source, and for readings.</summary>
    public SensorId? DrawOrigin(int broadcast) =>
        _readings is null && _origins.Draw(broadcast, CanSend) is var origin && origin != _network.Source
            ? new SensorId(origin)
            : null;

    /// <summary>The readings before a horizon, without those of origins that have not joined or are crashed.</summary>
    public ImmutableArray<Reading>? TakeReadings(SimTime until) =>
        _readings?.TakeBefore(until).RemoveAll(each => _dynamics.Faults.IsCrashed(each.Origin.Index));

    /// <summary>
    /// The sensors that a broadcast from this origin is meant for, or that an interval's readings come from.
    /// </summary>
    public Audience AudienceOf(int origin)
    {
        if (_readings is not null)
        {
            return _truth.Audience with
            {
                CanReachAnyone = _truth.IsUp(_network.Source) && Origins.Any(CanReachSource),
                Deployed = 1 + Origins.Except(_dynamics.Faults.Absent).Count(),
            };
        }

        if (origin == _network.Source)
            return _truth.Audience;
        int[] listeners = [.. _dynamics.CommunicationLinks.Listeners(origin)];
        return _truth.Audience with
        {
            IsSourceUp = _truth.IsUp(origin),
            CanReachAnyone = CanSend(origin) && listeners.Any(_truth.IsUp),
        };
    }

    public IEnumerable<string> Warnings(RunResult result)
    {
        if (IsExhausted && result is { Ended: Ending.Partition, Lifetime.Partition: null })
        {
            yield return "Traffic stopped because no origin has the energy to send. "
                + "Batteries did not partition the network.";
        }

        if (_readings is null || _network.IsMobile || _network.Links.OneWayPairs == 0)
            yield break;
        int[] layers = _network.Links.TwoWay.Layers(_network.Source, _ => true, _ => true);
        if (Origins.Where(origin => layers[origin] == LinkTable.NoLayer).ToArray() is [_, ..] stranded)
        {
            yield return $"{stranded.Length:N0} of the origins have no path of two-way links to the source, "
                + $"and their readings count all the same: {NameList.Of(stranded.Select(_network.Id))}.";
        }
    }

    public bool CanSend(int sensor) => _truth.IsUp(sensor) && _truth.CanRelay(sensor);

    /// <summary>Acknowledged forwarding and backbones both need links that go both ways.</summary>
    public bool CanReachSource(int origin) => CanSend(origin) && _truth.CanBeReachedTwoWay(origin);
}
