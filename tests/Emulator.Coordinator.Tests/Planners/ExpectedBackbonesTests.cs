using System.Globalization;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Planners.Baselines;
using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>
/// Compares backbones and lifetimes with those in <c>tests/expected</c>, which a separate implementation of the same
/// rules gave.
/// </summary>
public class ExpectedBackbonesTests
{
    private static readonly Dictionary<string, JsonNode> Cases = JsonNode
        .Parse(File.ReadAllText("backbones.json"))!
        .AsArray()
        .ToDictionary(item => (string)item!["name"]!, item => item!);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_planner_takes_each_step_as_expected(string name)
    {
        RunSetup setup = Setup(name, new Scenario());
        var batteries = new BatteryLevels(setup.Network, setup.Scenario);

        var backbone = new EmcdsBackbone(setup.Network, batteries, sensor => batteries.AliveDegree(sensor));

        Assert.Equal(Ids(name, "order"), backbone.Order.Select(setup.Network.Id));
        Assert.Equal(Ids(name, "mis"), backbone.Mis.Select(setup.Network.Id));
        Assert.Equal(Ids(name, "unpruned"), backbone.Unpruned.Select(setup.Network.Id));
        Assert.Equal(Ids(name, "relays"), new EmcdsPlanner().Run(setup.Scenario, setup.Network).Relays);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Emulation_and_planner_give_the_expected_relays_and_lifetimes(string name)
    {
        foreach (var (threshold, metrics) in Cases[name]["mebs_reorder_degree"]!.AsObject())
        {
            var protocol = new MebsSettings
            {
                Reorder = Reorder.Degree,
                Threshold = decimal.Parse(threshold, CultureInfo.InvariantCulture),
            };
            RunSetup setup = Setup(name, new Scenario { Protocol = protocol });
            (int?, int?, int) expected = (
                (int)metrics!["first_death"]!,
                (int)metrics["partition"]!,
                (int)metrics["trees"]!
            );

            Plan plan = new MebsPlanner().Run(setup.Scenario, setup.Network);
            var result = (await Lab.Run(setup)).Result;

            Assert.Equal(expected, (plan.Lifetime!.FirstDeath, plan.Lifetime.Partition, plan.Backbones!.Count));
            Assert.Equal(expected, (result.Lifetime.FirstDeath, result.Lifetime.Partition, result.Backbone!.Builds));
            Assert.Equal(Ids(name, "relays"), result.Backbone.First);
            Assert.Equal(result.Broadcasts.Sent, result.Broadcasts.Complete);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_bound_and_the_unpruned_baseline_are_as_expected(string name)
    {
        RunSetup setup = Setup(name, new Scenario());

        Assert.Equal(
            (double)Cases[name]["first_death_bound"]!,
            new LifetimeBoundPlanner().Run(setup.Scenario, setup.Network).FirstDeathBound,
            precision: 3
        );
        Assert.Equal(Ids(name, "unpruned"), new LiaoPlanner().Run(setup.Scenario, setup.Network).Relays);
    }

    [Fact]
    public async Task The_worked_example_reads_as_its_transcript()
    {
        RunSetup setup = Setup(
            "worked-example",
            new Scenario
            {
                Protocol = new EmcdsSettings(),
                Traffic = new() { Broadcasts = 1 },
            }
        );

        var run = await Lab.Run(setup with { Trace = true });

        var lines = run
            .Frames.GroupBy(copy => copy.Order)
            .Select(frame =>
                $"{frame.Key.Time.Microseconds / 1000, 5} ms  {frame.Key.Sender.Index + 1, 2}  "
                + $"{frame.First().Kind, -8}  heard by "
                + $"{string.Join(' ', frame.Select(copy => copy.Receiver.Index + 1))}"
            );
        Assert.Equal(await File.ReadAllLinesAsync("worked-example.txt"), lines);
    }

    private static IEnumerable<string> Ids(string name, string field) =>
        Cases[name][field]!.AsArray().Select(id => id!.ToString());

    private static RunSetup Setup(string name, Scenario scenario) =>
        Lab.Setup(
            scenario,
            [.. Cases[name]["points"]!.AsArray().Select(point => new Position((double)point![0]!, (double)point[1]!))],
            (double)Cases[name]["range"]!
        );
}
