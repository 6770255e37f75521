using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

public class StaticTests
{
    private static readonly Scenario Three = new() { Traffic = new() { Broadcasts = 3 } };

    [Theory]
    [InlineData("spt-h")]
    [InlineData("greedy-h")]
    public async Task A_planned_tree_over_one_way_links_is_the_backbone_and_delivers(string planner)
    {
        RunSetup setup = Lab.Setup(
            Three with
            {
                Topology = new()
                {
                    Nodes = 60,
                    Width = 100,
                    Height = 100,
                    Range = 25,
                    RangeSd = 8,
                },
                Protocol = new StaticSettings { Relays = new(planner, null) },
                Planner = new() { Name = planner },
            }
        );

        RunResult result = (await Lab.Run(setup)).Result;

        Assert.Equal(
            ((Plan)PlannerCatalog.Of(setup.Scenario).Run(setup.Scenario, setup.Network)).Relays,
            result.Backbone!.First
        );
        Assert.True(
            result
                is {
                    Violations: [],
                    Judged.Backbones: 1,
                    Broadcasts.Complete: 3,
                    Backbone.Builds: 1,
                    Frames.Control.Sent: 0
                }
        );
    }

    [Fact]
    public async Task A_list_that_leaves_a_sensor_uncovered_is_a_violation()
    {
        RunResult result = (
            await Lab.Run(
                Lab.Setup(
                    Three with
                    {
                        Protocol = new StaticSettings { Relays = new(null, ["2"]) },
                    },
                    Lab.Line(4),
                    range: 1
                )
            )
        ).Result;

        Assert.Equal(["4"], Assert.Single(result.Violations).Sensors);
        Assert.Equal(6, result.Frames.Data.Sent);
    }
}
