using System.Collections.Immutable;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Builds each region's share of a run: its sensors, their energy costs, and their links whenever those change.
/// </summary>
internal sealed class RegionPlanBuilder(Scenario scenario, Network network, TraceFilter? trace, int regions)
{
    private readonly RegionSplit _split = new(network, regions);
    private LinkTable _links = network.Signals ?? network.Links;
    private Position[]? _positions = network.Deployment.Positions;

    public ImmutableArray<RegionPlan> Plans()
    {
        var config = new RunConfig(
            scenario.Seed,
            StaticRelays.Deploy(scenario, network),
            new SensorId(network.Source),
            scenario.ToRadioConfig(
                network.Links.HasLossyLinks || network.Deployment.HasLossyMedium,
                network.Deployment.HasLossyRadio
            ) with
            {
                TransmitRatio = network.Deployment.Medium?.ScaledTransmitRatio ?? 1,
                Sinr = network.Signals is null ? null : SinrTables.For(scenario.Radio, network.Deployment),
            },
            scenario.Traffic.Interval,
            scenario.Traffic.Deadline!.Value,
            scenario.Traffic.PayloadBytes,
            trace,
            scenario.TracksReceivers,
            scenario.Traffic.Demand
        );
        return [.. Enumerable.Range(0, regions).Select(region => Plan(region, config))];
    }

    /// <summary>The commands that give the regions these links, unless they have them already.</summary>
    public IReadOnlyList<UpdateLinks> Update(LinkTable links, Position[]? positions)
    {
        if (links == _links)
            return [];
        _links = links;
        _positions = positions;
        return
        [
            .. Enumerable
                .Range(0, regions)
                .Select(region => new UpdateLinks(region, _split.Links(region, links, positions))),
        ];
    }

    private RegionPlan Plan(int region, RunConfig config)
    {
        var prices = new PriceList(scenario);
        var costs = new List<EnergyCosts> { EnergyCosts.Mains };
        var costIndexOfRange = new Dictionary<double, int>();
        ImmutableArray<SensorPlan> sensors = [.. _split.Sensors(region).Select(PlanSensor)];
        return new RegionPlan(region, regions, config, sensors, [.. costs], _split.Links(region, _links, _positions));

        SensorPlan PlanSensor(int sensor)
        {
            double range = network.Model.Range(sensor);
            if (costIndexOfRange.TryAdd(range, costs.Count))
                costs.Add(prices.For(range));
            int costIndex = sensor == network.Source ? 0 : costIndexOfRange[range];
            return new SensorPlan(
                new SensorId(sensor),
                network.InitialEnergy(sensor, scenario.Energy),
                range,
                costIndex,
                SinrTables.NoiseLevel(scenario.Radio, network.Deployment, sensor)
            );
        }
    }
}
