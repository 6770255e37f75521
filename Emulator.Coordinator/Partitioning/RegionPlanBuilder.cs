using System.Collections.Immutable;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Tells each region its share of a run: its sensors, their prices, and their links whenever those change.
/// </summary>
internal sealed class RegionPlanBuilder(RunSetup setup, int regions)
{
    private readonly RegionSplit _split = new(setup.Network, regions);
    private LinkTable _links = setup.Network.Links;

    public ImmutableArray<RegionPlan> Plans()
    {
        (Scenario scenario, Network network) = setup;
        var rules = new RunConfig(
            scenario.Seed,
            StaticRelays.Deploy(scenario, network),
            new SensorId(network.Source),
            scenario.RadioRules(
                network.Links.HasLossyLinks || network.Deployment.Success is not null,
                network.Deployment.HasLossyRadio
            ),
            scenario.Traffic.Interval,
            scenario.Traffic.Deadline!.Value,
            scenario.Traffic.PayloadBytes,
            setup.Trace,
            scenario.TracksReceivers
        );
        return [.. Enumerable.Range(0, regions).Select(region => Plan(region, rules))];
    }

    /// <summary>The orders that give the regions these links, if they do not have them already.</summary>
    public IReadOnlyList<UpdateLinks> Update(LinkTable links)
    {
        if (links == _links)
            return [];
        _links = links;
        return [.. Enumerable.Range(0, regions).Select(region => new UpdateLinks(region, _split.Links(region, links)))];
    }

    private RegionPlan Plan(int region, RunConfig rules)
    {
        (Scenario scenario, Network network) = setup;
        var prices = new PriceList(scenario);
        var costs = new List<EnergyCosts> { EnergyCosts.Mains };
        var costIndexOfRange = new Dictionary<double, int>();
        ImmutableArray<SensorPlan> sensors =
        [
            .. _split
                .Sensors(region)
                .Select(sensor =>
                {
                    double range = network.Model.Range(sensor);
                    if (costIndexOfRange.TryAdd(range, costs.Count))
                        costs.Add(prices.For(range));
                    return new SensorPlan(
                        new SensorId(sensor),
                        network.InitialEnergy(sensor, scenario.Energy),
                        range,
                        sensor == network.Source ? 0 : costIndexOfRange[range]
                    );
                }),
        ];
        return new RegionPlan(region, regions, rules, sensors, [.. costs], _split.Links(region, _links));
    }
}
