using CsCheck;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Tests.Planners;

public class MebsAgainstPlannerTests
{
    private static readonly Gen<(Position[] Positions, double Range)> Networks = Gen.Frequency(
        (
            10,
            Gen.Select(
                Gen.Select(Gen.Int[0, 1000], Gen.Int[0, 1000], (x, y) => new Position(x, y)).Array[3, 90],
                Gen.Int[200, 450],
                (points, range) => (points, (double)range)
            )
        ),
        (2, Gen.Select(Gen.Int[3, 30], Gen.Int[1, 4], (sensors, range) => (Lab.Line(sensors), (double)range))),
        (1, Gen.Int[3, 25].Select(sensors => (Lab.Line(sensors), 100.0))),
        (
            3,
            Gen.Select(Gen.Int[2, 8], Gen.Int[2, 8], Gen.OneOf(1, 1.5, 2.3), (across, down, range) =>
                (Grid(across, down), range)
            )
        )
    );

    private static readonly (Position[], double)[] EdgeCases =
    [
        (Lab.Line(1), 1),
        (Lab.Line(2), 1),
        (Lab.Line(2), 0.5),
        (Lab.Line(9), 1),
        (Lab.Line(9), 9),
        (Grid(5, 5), 1),
    ];

    // Small batteries keep runs short. Unequal ones make sensors stop relaying at odd moments. Running past the first
    // partition leaves live sensors that count in their neighbours' degrees and have no layer.
    private static readonly Gen<(Scenario Scenario, decimal[] Batteries, int Threads)> Conditions = Gen.Select(
        Gen.Int,
        Gen.OneOf(0m, 0m, 0.5m, 0.9m, 1m),
        Gen.OneOf((4m, 1m), (4m, 1m), (1m, 3m), (2.5m, 0.75m), (0m, 1m)),
        Gen.OneOf(new TrafficSettings(), new() { Until = Until.Coverage, Coverage = 0.3m }, new() { Broadcasts = 50 }),
        Gen.OneOf(
            Gen.Int[20, 70].Select(all => Enumerable.Repeat((decimal)all, 90).ToArray()),
            Gen.Int[0, 70].Select(own => (decimal)own).Array[90]
        ),
        Gen.OneOf(1, 1, 1, 3),
        (seed, threshold, costs, traffic, batteries, threads) =>
            (
                new Scenario
                {
                    Seed = seed,
                    Protocol = new MebsSettings { Threshold = threshold },
                    Energy = new() { Transmit = costs.Item1, Receive = costs.Item2 },
                    Traffic = traffic,
                },
                batteries,
                threads
            )
    );

    [Theory]
    [InlineData("Random")]
    [InlineData("Degree")]
    [InlineData("Energy")]
    public async Task Emulated_mebs_builds_the_planners_backbones_at_the_planners_broadcasts(string reorder)
    {
        int rebuilt = 0;
        foreach (
            var ((positions, range), (scenario, batteries, threads)) in EdgeCases
                .Concat(Networks.Cases(200))
                .Zip(Conditions.Cases(206))
        )
        {
            var protocol = (MebsSettings)scenario.Protocol with { Reorder = Enum.Parse<Reorder>(reorder) };
            RunSetup setup = Lab.Setup(scenario with { Protocol = protocol }, positions, range, batteries);

            Plan plan = new MebsPlanner().Run(setup.Scenario, setup.Network);
            Recording run = await Lab.Run(setup, threads);

            Assert.Equal(plan.Backbones!.Select(Text), run.Backbones.Select(Text));
            Assert.Equal(plan.Relays, run.Result.Backbone!.First);
            Assert.Equal(plan.Lifetime, run.Result.Lifetime);
            Assert.Empty(run.Result.Violations);
            Assert.True(run.Result.Judged.Backbones >= run.Backbones.Count);
            Assert.All(run.Broadcasts.Take(plan.Lifetime!.Partition ?? int.MaxValue), row =>
                Assert.Equal(row.Alive, row.Reached)
            );
            rebuilt += run.Backbones.Count > 1 ? 1 : 0;
        }

        Assert.InRange(rebuilt, 120, 206);
    }

    private static string Text(BackboneRow row) => $"{row.Broadcast}: {string.Join(' ', row.Relays)}";

    private static Position[] Grid(int across, int down) =>
        [.. Enumerable.Range(0, across * down).Select(i => new Position(i % across, i / across))];
}
