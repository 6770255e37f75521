using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>
/// The planners keep queues and running counts. Here their rules are applied as printed, with everything counted afresh
/// at each step.
/// </summary>
public class BaselineTests
{
    private static readonly RunSetup[] Networks =
    [
        .. Enumerable.Range(1, 20).Select(seed => TestGraphs.Uniform(40, 27, seed)),
    ];

    [Fact]
    public void Guha_khuller_1_scans_the_sensor_or_pair_of_highest_yield()
    {
        foreach (RunSetup setup in Networks)
        {
            LinkTable links = setup.Network.Links;
            int[] relays = [0];
            while (Covered(links, relays) is var covered && covered.Count < links.Sensors)
            {
                IEnumerable<int[]> scans = covered
                    .Order()
                    .SelectMany(grey =>
                        links
                            .Listeners(grey)
                            .ToArray()
                            .Except(covered)
                            .Select(white => new[] { grey, white })
                            .Prepend([grey])
                    );
                relays = [.. relays, .. scans.MaxBy(scan => Covered(links, scan).Except(covered).Count())!];
            }

            Assert.Equal(relays.Order(), setup.Relays("guha-khuller-1"));
        }
    }

    [Fact]
    public void Guha_khuller_2_leaves_the_fewest_pieces_and_joins_each_by_at_most_two()
    {
        foreach (RunSetup setup in Networks)
        {
            LinkTable links = setup.Network.Links;

            int[] first = Descend(links, relays => links.Sensors - Covered(links, relays).Count + Trees(links, relays));

            int[] planned = setup.Relays("guha-khuller-2");
            Assert.Empty(first.Except(planned));
            Assert.InRange(planned.Length - first.Length, 0, 2 * (Trees(links, first) - 1));
        }
    }

    [Fact]
    public void Ruan_lowers_its_potential_the_most_at_each_step()
    {
        foreach (RunSetup setup in Networks)
        {
            LinkTable links = setup.Network.Links;
            int Areas(int[] relays) =>
                links.Rewrite((a, b, prr) => relays.Contains(a) || relays.Contains(b) ? prr : null).Components().Count;

            Assert.Equal(Descend(links, relays => Trees(links, relays) + Areas(relays)).Order(), setup.Relays("ruan"));
        }
    }

    [Fact]
    public void Ghasemi_prunes_by_what_neighbours_know_so_a_ring_keeps_every_sensor()
    {
        Assert.Equal([0, 1, 2, 3, 4], TestGraphs.Of("0-1 1-2 2-3 3-4 4-0", isRooted: false).Relays("ghasemi-like"));
        Assert.Single(TestGraphs.Of("0-1 0-2 1-2 1-3 2-3", isRooted: false).Relays("ghasemi-like"));
        Assert.Equal([0], TestGraphs.Of("0-1 1-2 2-0", isRooted: false).Relays("ghasemi-like"));
    }

    [Theory]
    [InlineData("ghasemi-like")]
    [InlineData("local-search")]
    public void The_seed_alone_fixes_a_random_planner(string name)
    {
        RunSetup setup = TestGraphs.Uniform(150, 20, seed: 1);
        int[] With(long seed) =>
            WithBudget(setup with { Scenario = setup.Scenario with { Seed = seed } }, 1).Relays(name);

        Assert.Equal(With(seed: 1), With(seed: 1));
        Assert.NotEqual(With(seed: 1), With(seed: 2));
    }

    [Fact]
    public void Local_search_starts_from_the_greedy_tree_and_a_larger_budget_is_never_worse()
    {
        RunSetup setup = TestGraphs.Uniform(300, 12, seed: 1);
        int[] With(double budget) => WithBudget(setup, budget).Relays("local-search");

        int[] sizes = [With(0).Length, With(0.1).Length, With(1).Length, With(10).Length];

        Assert.Equal(setup.Relays("greedy-h"), With(0));
        Assert.Equal(sizes.OrderDescending(), sizes);
        Assert.True(sizes[^1] < sizes[0]);
    }

    [Theory]
    [InlineData(0.001, 1)]
    [InlineData(1, 0)]
    public void Local_search_warns_of_a_budget_too_small_for_the_network(double budget, int warnings) =>
        Assert.Equal(warnings, WithBudget(Networks[0], budget).Plan("local-search").Warnings.Count);

    [Fact]
    public void Liao_is_rebuilt_when_mebs_would_be_but_always_by_degree()
    {
        RunSetup setup = TestGraphs.Uniform(100, 30, seed: 1);
        Plan With(MebsSettings protocol) =>
            (setup with { Scenario = setup.Scenario with { Protocol = protocol } }).Plan("liao-like");

        Plan plan = With(new());

        // A relay pays 5 a broadcast, and has paid 1 for each one before its turn.
        Assert.Equal([1, 201, 361, 489], plan.Backbones!.Take(4).Select(row => row.Broadcast));
        Assert.Equal(plan.Relays, plan.Backbones![0].Relays);
        Assert.Equal(
            plan.Backbones.SelectMany(row => row.Relays),
            With(new() { Reorder = Reorder.Energy }).Backbones!.SelectMany(row => row.Relays)
        );
        Assert.Equal(102, With(new() { Threshold = 0.5m }).Backbones![1].Broadcast);
    }

    [Fact]
    public void Liao_says_why_it_has_no_lifetime_on_a_lossy_radio()
    {
        Plan plan = Lab.Setup(new Scenario { Radio = new() { Loss = 0.1 } }, Lab.Line(4), range: 1).Plan("liao-like");

        Assert.Null(plan.Lifetime);
        Assert.StartsWith("There is no lifetime because of radio.", Assert.Single(plan.Warnings));
    }

    [Theory]
    [InlineData(true, new[] { 1, 2, 3 }, "source is not in")]
    [InlineData(true, new[] { 0, 1, 3 }, "not connected")]
    [InlineData(true, new[] { 0, 1, 2 }, "leaves 1 of")]
    [InlineData(false, new[] { 1, 3 }, "not connected")]
    [InlineData(false, new[] { 2, 3 }, "leaves 1 of")]
    [InlineData(false, new[] { 5 }, "leaves 5 of")]
    [InlineData(false, new int[0], "is empty")]
    public void A_wrong_answer_is_never_given(bool isRooted, int[] relays, string cause)
    {
        RunSetup setup = TestGraphs.Of("0-1 1-2 2-3 3-4 5-6", isRooted);

        var planner = new FixedRelaysPlanner(relays);

        var error = Assert.Throws<InvalidOperationException>(() => planner.Run(setup.Scenario, setup.Network));
        Assert.Contains(cause, error.Message);
    }

    private static RunSetup WithBudget(RunSetup setup, double budget) =>
        setup with
        {
            Scenario = setup.Scenario with { Planner = new() { Budget = budget } },
        };

    private static HashSet<int> Covered(LinkTable links, int[] relays) =>
        [.. relays, .. relays.SelectMany(relay => links.Listeners(relay).ToArray())];

    private static int Trees(LinkTable links, int[] relays) =>
        links.Rewrite((a, b, prr) => relays.Contains(a) && relays.Contains(b) ? prr : null).Components().Count
        - (links.Sensors - relays.Length);

    /// <summary>From the source, adds the sensor that lowers the potential the most, while one does.</summary>
    private static int[] Descend(LinkTable links, Func<int[], int> potential)
    {
        int[] relays = [0];
        while (true)
        {
            IEnumerable<int> others = Enumerable.Range(0, links.Sensors).Except(relays);
            int[]? next = others.Select(sensor => relays.Append(sensor).ToArray()).MinBy(potential);
            if (next is null || potential(next) >= potential(relays))
                return relays;
            relays = next;
        }
    }

    private sealed class FixedRelaysPlanner(int[] relays) : RelayPlanner("fixed", "Always gives the same relays.")
    {
        protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network) =>
            relays;
    }
}
