using System.Collections.Immutable;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;

namespace Emulator.Coordinator.Runs;

/// <summary>Tells each region its share of a run: its sensors, their prices, and their links whenever those change.</summary>
internal sealed class RegionPlanner(RunSetup setup, int regions)
{
    private readonly RegionSplit _split = new(setup.Network, regions);
    private LinkTable _links = setup.Network.Links;

    public ImmutableArray<RegionPlan> Plans()
    {
        (Scenario scenario, Network network) = setup;
        var rules = new RunRules(
            scenario.Seed,
            StaticRelays.Deploy(scenario, network),
            new SensorId(network.Source),
            scenario.RadioRules(network.Links.HasWeakLinks || network.Deployment.Success is not null, network.Deployment.HasLossyRadio),
            scenario.Traffic.Interval,
            scenario.Traffic.Deadline!.Value,
            scenario.Traffic.PayloadBytes,
            setup.Trace,
            scenario.NamesDeliveries);
        return [.. Enumerable.Range(0, regions).Select(region => Plan(region, rules))];
    }

    /// <summary>The orders that give the regions these links, if they do not have them already.</summary>
    public IReadOnlyList<Relink> Update(LinkTable links)
    {
        if (links == _links)
            return [];
        _links = links;
        return [.. Enumerable.Range(0, regions).Select(region => new Relink(region, _split.Links(region, links)))];
    }

    private RegionPlan Plan(int region, RunRules rules)
    {
        (Scenario scenario, Network network) = setup;
        var prices = new PriceList(scenario);
        var tariffs = new List<Prices> { Prices.Mains };
        var tariffOfRange = new Dictionary<double, int>();
        ImmutableArray<SensorPlan> sensors = [.. _split.Sensors(region).Select(sensor =>
        {
            double range = network.Model.Range(sensor);
            if (tariffOfRange.TryAdd(range, tariffs.Count))
                tariffs.Add(prices.For(range));
            return new SensorPlan(new SensorId(sensor), network.InitialEnergy(sensor, scenario.Energy), range, sensor == network.Source ? 0 : tariffOfRange[range]);
        })];
        return new RegionPlan(region, regions, rules, sensors, [.. tariffs], _split.Links(region, _links));
    }
}
