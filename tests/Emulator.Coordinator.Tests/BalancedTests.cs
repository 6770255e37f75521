using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Protocols.Backbones.Balanced;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Xunit.Abstractions;

namespace Emulator.Coordinator.Tests;

/// <summary>Runs a few seeds of the studies in config/studies/protocols.</summary>
public class BalancedTests(ITestOutputHelper output)
{
    private static readonly Scenario Default = new() { Protocol = new BalancedSettings() };

    [Theory]
    [InlineData(300, 35, 2)]
    [InlineData(100, 60, 8)]
    public async Task It_serves_everyone_for_nearly_as_long_as_any_protocol_could(int nodes, double range, int seeds)
    {
        var scenario = Default with
        {
            Topology = new() { Nodes = nodes, Range = range },
            Traffic = new() { Until = Until.FirstDeath },
        };

        var runs = await Lab.ForEachSeed(scenario, Lab.Seeds(seeds), async setup =>
        {
            RunResult result = (await Lab.Run(setup)).Result;
            Assert.Empty(result.Violations);
            return (
                Share: result.Lifetime.Served / LifetimeBoundPlanner.Of(setup.Scenario, setup.Network)!.FirstDeathBound,
                result.Backbone!.Builds
            );
        });

        output.WriteLine(
            $"{nodes} at {range} m: {runs.Average(run => run.Share):P1} of the bound "
                + $"({runs.Min(run => run.Share):P1} to {runs.Max(run => run.Share):P1}), "
                + $"{runs.Average(run => run.Builds):F0} builds"
        );
        Assert.InRange(runs.Average(run => run.Share), 0.95, 1);
        Assert.All(runs, run => Assert.True(run.Share <= 1));
    }

    [Fact]
    public async Task Its_first_backbone_is_smaller_than_that_of_emcds()
    {
        var scenario = Default with
        {
            Topology = new()
            {
                Nodes = 1000,
                Width = 100,
                Height = 100,
                Range = 25,
            },
            Traffic = new() { Broadcasts = 1 },
        };

        var runs = await Lab.ForEachSeed(scenario, Lab.Seeds(4), async setup => (await Lab.Run(setup)).Result);

        output.WriteLine(
            $"{runs.Average(run => run.Backbone!.First.Count):F2} relays, "
                + $"{runs.Average(run => run.Frames.Control.Sent):F0} control frames"
        );
        Assert.InRange(runs.Average(run => run.Backbone!.First.Count), 1, 15.5);
    }

    [Fact]
    public async Task It_outlasts_mebs_when_elections_cost_energy_too()
    {
        var scenario = Default with
        {
            Energy = new() { Initial = 100_000, Charge = Charge.All },
            Traffic = new() { Until = Until.FirstDeath },
        };

        double balanced = await Served(scenario);
        double mebs = await Served(scenario with { Protocol = new MebsSettings() });

        output.WriteLine($"balanced serves {balanced:F0}, mebs {mebs:F0}");
        Assert.True(mebs >= 10_000 && balanced >= 1.5 * mebs);

        static async Task<double> Served(Scenario scenario) =>
            (
                await Lab.ForEachSeed(scenario, Lab.Seeds(1), async setup =>
                    (await Lab.Run(setup)).Result.Lifetime.Served
                )
            ).Average();
    }

    [Fact]
    public async Task Of_two_equal_batteries_it_spares_the_one_with_the_costlier_transmitter()
    {
        // Sensors 2 and 3 each join the source to 4. Sensor 2 reaches further than it needs to.
        var deployment = new Deployment(Lab.Ids(4), [new(0, 0), new(1, 0.1), new(1, -0.1), new(2, 0)], null)
        {
            Ranges = [1.1, 1.9, 1.1, 1.1],
        };
        var scenario = Default with
        {
            Energy = new() { Model = EnergyModel.RangePower },
            Traffic = new() { Broadcasts = 1 },
        };

        Assert.Equal(["1", "3"], (await Lab.Run(Lab.Setup(scenario, deployment))).Result.Backbone!.First);
    }
}
