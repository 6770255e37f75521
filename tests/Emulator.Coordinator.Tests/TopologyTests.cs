using CsCheck;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

public class TopologyTests
{
    [Fact]
    public void The_spatial_index_finds_the_links_that_comparing_all_pairs_finds()
    {
        var coordinate = Gen.Frequency(
            (20, Gen.Int[-30, 30].Select(tenths => tenths / 10.0)),
            (1, Gen.Double[-1e9, 1e9])
        );
        var points = Gen.Select(coordinate, coordinate, Gen.OneOf(Gen.Const(0.0), coordinate), (x, y, z) =>
            new Position(x, y, z)
        ).Array[1, 120];
        foreach (var (positions, range) in Gen.Select(points, Gen.OneOf(1e-7, 0.3, 0.5, 1.3, 10)).Cases(200))
        {
            var links = UnitDisk.Neighbours(positions, range);
            for (int i = 0; i < positions.Length; i++)
            {
                var expected = Enumerable
                    .Range(0, positions.Length)
                    .Where(j =>
                        j != i && Math.Sqrt(positions[i].SquaredDistanceTo(positions[j])) <= range * (1 + 1e-9)
                    );
                Assert.Equal(expected, links[i].ToArray());
            }
        }
    }

    [Fact]
    public void The_connecting_range_connects_and_nothing_shorter_does()
    {
        var coordinate = Gen.Frequency((9, Gen.Int[0, 40]), (1, Gen.Int[-900, 900]));
        foreach (
            Position[] positions in Gen.Select(coordinate, coordinate, Gen.Int[0, 3], (x, y, z) =>
                    new Position(x, y, z)
                )
                .Array[8, 80]
                .Cases(200)
        )
        {
            double range = ConnectingRange.Of(positions, Links(1.2));
            Assert.Equal((1, true), (Links(range).Components().Count, Links(range - 1e-4).Components().Count > 1));

            LinkTable Links(double at) => new(UnitDisk.Neighbours(positions, at), [], isSymmetric: true);
        }
    }

    [Fact]
    public void Sensors_exactly_a_range_apart_are_linked_in_spite_of_rounding() =>
        Assert.Equal([1], UnitDisk.Neighbours([new(0.1, 0), new(0.4, 0)], 0.3)[0].ToArray());

    [Theory]
    [InlineData("Uniform")]
    [InlineData("Grid")]
    [InlineData("Clusters")]
    public void A_generated_network_is_connected_inside_its_area_and_the_same_for_any_protocol(string generator)
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Generate = Enum.Parse<Generator>(generator),
                Nodes = 150,
                Width = 240,
                Height = 120,
                Range = 25,
            },
        };

        Network network = Lab.Setup(scenario).Network;

        Assert.Equal((150, "1", "150"), (network.Reachable, network.Id(0), network.Id(149)));
        Assert.All(network.Deployment.Positions!, p => Assert.True(p is { X: >= 0 and <= 240, Y: >= 0 and <= 120 }));
        Assert.Equal(
            network.Deployment.Positions,
            Lab.Setup(scenario with { Protocol = new FloodingSettings() }).Network.Deployment.Positions
        );
    }

    [Fact]
    public void A_square_grid_has_its_rows_and_columns()
    {
        Network network = Lab.Setup(
            new Scenario
            {
                Topology = new()
                {
                    Generate = Generator.Grid,
                    Nodes = 25,
                    Width = 40,
                    Height = 40,
                    Range = 10,
                },
            }
        ).Network;
        Assert.Equal((40, 8), (network.Links.Pairs, network.Depth));
    }

    [Fact]
    public void Degree_sizes_the_square_for_that_mean_with_the_edges_allowed_for()
    {
        double mean = Enumerable
            .Range(1, 40)
            .Average(seed =>
                2.0
                * Lab.Setup(
                    new Scenario
                    {
                        Seed = seed,
                        Topology = new() { Nodes = 300, Degree = 20 },
                    }
                ).Network.Links.Pairs
                / 300
            );
        Assert.InRange(mean, 19.7, 20.3);
    }

    [Fact]
    public void A_network_that_cannot_be_connected_is_refused() =>
        Assert.Equal(
            "topology.range",
            Assert
                .Throws<ScenarioException>(() =>
                    Lab.Setup(
                        new Scenario
                        {
                            Topology = new() { Nodes = 10, Range = 1 },
                        }
                    )
                )
                .Key
        );

    [Fact]
    public void A_random_source_follows_the_seed() =>
        Assert.InRange(
            Enumerable
                .Range(1, 10)
                .Select(seed =>
                    Lab.Setup(
                        new Scenario
                        {
                            Seed = seed,
                            Topology = new() { RandomSource = true },
                        }
                    ).Network.Source
                )
                .Distinct()
                .Count(),
            8,
            10
        );
}
