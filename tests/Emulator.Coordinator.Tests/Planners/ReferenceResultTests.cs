using System.Text.Json.Nodes;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Xunit.Abstractions;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>
/// Compares planners with a separate implementation of the same rules: with its results on given networks, and with its
/// means on random ones.
/// </summary>
public class ReferenceResultTests(ITestOutputHelper output)
{
    private static readonly (JsonNode Expected, RunSetup Setup)[] Trees =
    [
        .. JsonNode
            .Parse(File.ReadAllText("broadcast-trees.json"))!
            .AsArray()
            .Select(item =>
            {
                Position[] points =
                [
                    .. item!["points"]!.AsArray().Select(point => new Position((double)point![0]!, (double)point[1]!)),
                ];
                return (
                    item,
                    Lab.Setup(
                        TestGraphs.RangePower,
                        new Deployment(Lab.Ids(points.Length), points)
                        {
                            Ranges = [.. item["ranges"]!.AsArray().GetValues<double>()],
                        }
                    )
                );
            }),
    ];

    [Theory]
    [InlineData("spt-h")]
    [InlineData("greedy-h")]
    public void A_tree_has_the_expected_relays_and_cost(string name) => Assert.All(Trees, tree =>
        {
            var plan = tree.Setup.Plan(name);

            Assert.Equal(tree.Expected[name]!["relays"]!.AsArray().Select(id => id!.ToString()), plan.Relays);
            Assert.Equal((decimal)tree.Expected[name]!["cost"]!, plan.Cost);
        });

    /// <summary>Equal quotients are common, and the paper does not say which wins.</summary>
    [Fact]
    public void Nst_costs_within_a_tenth_of_what_is_expected() =>
        Assert.InRange(
            Trees.Sum(tree => tree.Setup.Plan("nst-h").Cost)
                / Trees.Sum(tree => (decimal)tree.Expected["nst-h"]!["cost"]!),
            0.9m,
            1.1m
        );

    /// <summary>
    /// At 200 sensors the reference's greedy-h mean lies so low that it takes 2,000 seeds to judge, so docs/planners.md
    /// has that row.
    /// </summary>
    [Theory]
    [InlineData(1000, 25, 50, 18.5, 26.9, 14.5)]
    [InlineData(500, 25, 100, 17.4, 25.0, 13.7)]
    public void Mean_sizes_agree(int sensors, double range, int seeds, double emcds, double unpruned, double greedy)
    {
        RunSetup[] networks = [.. Enumerable.Range(1, seeds).Select(seed => TestGraphs.Uniform(sensors, range, seed))];

        foreach (var (name, expected) in new[] { ("emcds", emcds), ("liao-like", unpruned), ("greedy-h", greedy) })
        {
            AssertAgrees(
                name,
                expected,
                ofNetworks: 50,
                [.. networks.Select(setup => (double)setup.Relays(name).Length)]
            );
        }
    }

    [Theory]
    [InlineData(20, 14770, 12773, 12178)]
    [InlineData(40, 16536, 12977, 13221)]
    [InlineData(80, 16868, 11677, 12127)]
    public void Mean_costs_agree(int sensors, double spt, double greedy, double nst)
    {
        double diagonal = 100 * Math.Sqrt(2);
        var topology = new TopologySettings
        {
            Nodes = sensors,
            Width = 100,
            Height = 100,
            Range = 0.2 * diagonal,
            RangeSd = Math.Sqrt(0.2) * diagonal,
            RandomSource = true,
        };
        RunSetup[] networks =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(seed => Lab.Setup(TestGraphs.RangePower with { Seed = seed, Topology = topology })),
        ];

        foreach (var (name, expected) in new[] { ("spt-h", spt), ("greedy-h", greedy), ("nst-h", nst) })
            AssertAgrees(name, expected, ofNetworks: 20, [.. networks.Select(setup => (double)setup.Plan(name).Cost)]);
    }

    /// <summary>Within three combined standard errors, taking the other sample's spread to be ours.</summary>
    private void AssertAgrees(string name, double expected, int ofNetworks, double[] values)
    {
        double mean = values.Average();
        double variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
        double errors = (mean - expected) / Math.Sqrt((variance / values.Length) + (variance / ofNetworks));
        output.WriteLine(
            $"{name}: {mean:F2} (sd {Math.Sqrt(variance):F2}) against {expected}, {errors:F1} standard errors"
        );
        Assert.InRange(errors, -3, 3);
    }
}
