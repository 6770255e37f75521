using CsCheck;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>Every planner against the best of all sets, on networks small enough to try them.</summary>
public class OptimumTests
{
    private const int MaxSensors = 12;

    /// <summary>A clique, a line, a ring, two stars and a graph with no links.</summary>
    private static readonly Gen<(int Sensors, (int, int)[] Links)> SpecialGraphs = Gen.Int[1, 7]
        .SelectMany(n =>
            Gen.OneOf<Func<int, int, bool>>(
                    (a, b) => true,
                    (a, b) => b == a + 1,
                    (a, b) => b == (a + 1) % n,
                    (a, b) => a == n - 1,
                    (a, b) => a == 0,
                    (a, b) => false
                )
                .Select(isLink => (n, LinksWhere(n, isLink)))
        );

    private static readonly Gen<(int Sensors, (int, int)[] Links)> RandomGraphs = Gen.Int[6, MaxSensors]
        .SelectMany(n => Gen.Select(Gen.Int[0, n - 1], Gen.Int[0, n - 1]).Array[n, 3 * n].Select(links => (n, links)));

    private static readonly Gen<Deployment> OwnRanges = Gen.Int[2, MaxSensors]
        .SelectMany(n =>
            Gen.Select(
                Gen.Select(Gen.Int[0, 100], Gen.Int[0, 100], (x, y) => new Position(x, y)).Array[n],
                Gen.Int[30, 70].Select(range => (double)range).Array[n],
                (points, ranges) => new Deployment(Lab.Ids(n), points) { Ranges = ranges }
            )
        );

    private static readonly Dictionary<bool, (RunSetup Setup, double Optimum)[]> Solved = new()
    {
        [true] = Solve(isRooted: true),
        [false] = Solve(isRooted: false),
    };

    public static TheoryData<string, bool> RelayPlanners
    {
        get
        {
            var data = new TheoryData<string, bool>();
            foreach (RelayPlanner planner in PlannerCatalog.All.OfType<RelayPlanner>())
            {
                data.Add(planner.Name, true);
                if (planner is not MebsPlanner)
                    data.Add(planner.Name, false);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(RelayPlanners))]
    public void A_planner_gives_a_backbone_within_its_proven_ratio_of_the_smallest(string name, bool isRooted)
    {
        int planned = 0;
        foreach (var (setup, optimum) in Solved[isRooted])
        {
            int[] relays = setup.Relays(name);

            Assert.True(
                new BruteForce(setup.Network).IsBackbone(BruteForce.Mask(relays), isRooted),
                $"seed {setup.Scenario.Seed}"
            );
            Assert.InRange(relays.Length, optimum, optimum * ProvenRatio(name, setup.Network, isRooted));
            planned += relays.Length;
        }

        // The proven ratios are loose at this size, so the sum is also held nearer the optimum than to flooding.
        Assert.InRange(
            planned,
            0,
            Solved[isRooted].Sum(solved => (solved.Optimum + solved.Setup.Network.Reachable) / 2)
        );
    }

    [Theory]
    [InlineData("spt-h")]
    [InlineData("greedy-h")]
    [InlineData("nst-h")]
    public void A_tree_over_one_way_links_costs_no_less_than_the_cheapest_and_nst_keeps_its_ratio(string name)
    {
        double planned = 0;
        double cheapest = 0;
        int directed = 0;
        foreach (Deployment deployment in OwnRanges.Cases(300))
        {
            RunSetup setup = Lab.Setup(TestGraphs.RangePower, deployment);
            var all = new BruteForce(setup.Network);
            double optimum = all.MinCost(isRooted: true, Power);

            int[] relays = setup.Relays(name);

            Assert.True(all.IsBackbone(BruteForce.Mask(relays), isRooted: true));
            Assert.Equal(relays.Sum(Power), (double)setup.Plan(name).Cost);
            Assert.InRange(
                relays.Sum(Power),
                optimum,
                name == "nst-h" ? optimum * ProvenRatio(name, setup.Network, isRooted: true) : double.MaxValue
            );
            planned += relays.Sum(Power);
            cheapest += optimum;
            directed += setup.Network.Links.OneWayPairs > 0 ? 1 : 0;

            double Power(int sensor) => deployment.Ranges![sensor] * deployment.Ranges[sensor];
        }

        Assert.InRange(directed, 200, 300);
        Assert.InRange(planned / cheapest, 1, name == "spt-h" ? 1.3 : 1.1);
    }

    [Fact]
    public void The_bound_is_what_the_weakest_separating_set_can_afford()
    {
        int setByCuts = 0;
        Gen<decimal[]> energies = Gen.Int[600, 1000].Select(own => (decimal)own).Array[MaxSensors];
        foreach (var (deployment, batteries) in OwnRanges.Cases(300).Zip(energies.Cases(300)))
        {
            Deployment charged = deployment with { Batteries = batteries[..deployment.Ids.Length] };
            RunSetup setup = Lab.Setup(new Scenario(), charged);
            if (setup.Network.Reachable == 1)
                continue;
            double byHearing = Enumerable
                .Range(0, setup.Network.Count)
                .Where(setup.Network.HasBattery)
                .Min(sensor => (double)batteries[sensor]);
            double expected = new BruteForce(setup.Network)
                .Separators()
                .Select(cut => cut.Sum(sensor => (double)batteries[sensor]) / (cut.Length + 4))
                .Append(byHearing)
                .Min();

            Assert.Equal(
                expected,
                new LifetimeBoundPlanner().Run(setup.Scenario, setup.Network).FirstDeathBound,
                tolerance: 1e-5
            );
            setByCuts += expected < byHearing ? 1 : 0;
        }

        Assert.InRange(setByCuts, 150, 290);
    }

    private static (int, int)[] LinksWhere(int n, Func<int, int, bool> isLink) =>
        [.. from a in Enumerable.Range(0, n) from b in Enumerable.Range(0, n) where isLink(a, b) select (a, b)];

    private static (RunSetup, double)[] Solve(bool isRooted)
    {
        var solved = new List<(RunSetup, double)>();
        foreach (var (seed, graph) in SpecialGraphs.Cases(60).Concat(RandomGraphs.Cases(120)).Index())
        {
            var scenario = new Scenario
            {
                Seed = seed,
                Topology = new() { RandomSource = true },
                Planner = new() { Rooted = isRooted, Budget = 0.05 },
            };
            RunSetup setup = TestGraphs.Of(graph.Sensors, graph.Links, scenario);
            solved.Add((setup, new BruteForce(setup.Network).MinCost(isRooted, _ => 1)));
        }

        return [.. solved];
    }

    /// <summary>
    /// A ratio holds only for the problem that its paper poses: rooted for NST-h, and unrooted for the others.
    /// </summary>
    private static double ProvenRatio(string name, Network network, bool isRooted)
    {
        int degree = Math.Max(
            1,
            Enumerable
                .Range(0, network.Count)
                .Where(network.IsReachable)
                .Max(sensor => network.Links.Listeners(sensor).Length)
        );
        return (name, isRooted) switch
        {
            ("local-search", _) => 1,
            ("nst-h", true) => 1 + (2 * Math.Log(Math.Max(1, network.Reachable - 1))),
            ("guha-khuller-1", false) => 2 * (1 + Enumerable.Range(1, degree).Sum(k => 1.0 / k)),
            ("guha-khuller-2", false) => 3 + Math.Log(degree),
            ("ruan", false) => 2 + Math.Log(degree),
            _ => network.Reachable,
        };
    }
}
