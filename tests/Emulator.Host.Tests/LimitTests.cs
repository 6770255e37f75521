using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

/// <summary>
/// A scenario that will pass a limit is refused, and one that meets a limit on the way gets a warning.
/// </summary>
public class LimitTests : Workspace
{
    private const string Pair = "--topology pair.csv --range 1";
    private const string Flood = $"run {Pair} --protocol flooding";
    private const string Yearly = "--set traffic.interval=365d --set energy.initial=1e9";
    private const string TimeLimit = "after 100,000 broadcasts, at the limit of 100,000 years";

    public LimitTests() => Write("pair.csv", "x,y\n0,0\n1,0\n");

    [Fact]
    public async Task More_broadcasts_than_fit_in_virtual_time_are_refused() =>
        (await Wsnemu($"{Flood} {Yearly} --set traffic.broadcasts=100001")).AssertRefused(
            "traffic.broadcasts is 100,001, but only 100,000 intervals of 365d fit in 100,000 years"
        );

    [Theory]
    [InlineData("--set traffic.until=partition --set energy.initial=10", "partition")]
    [InlineData("--set traffic.max_time=730d", "max-time")]
    public async Task A_run_that_can_end_sooner_may_ask_for_more_broadcasts_than_fit(string options, string ended)
    {
        JsonNode result = await Json($"{Flood} {Yearly} --set traffic.broadcasts=100001 {options}");

        Assert.Equal(ended, (string?)result["ended"]);
        Assert.Empty(result["warnings"]!.AsArray());
    }

    [Fact]
    public async Task A_run_that_reaches_the_limit_of_virtual_time_warns()
    {
        JsonNode result = await Json($"{Flood} {Yearly}");

        Assert.Equal(("max-time", 100_000), ((string?)result["ended"], (int)result["broadcasts"]!["sent"]!));
        Assert.Contains(TimeLimit, (string?)Assert.Single(result["warnings"]!.AsArray()));
    }

    [Theory]
    [InlineData("mebs", Yearly, TimeLimit)]
    [InlineData("liao-like", Yearly, TimeLimit)]
    [InlineData("mebs", "--set energy.initial=1e12", "limit of 2,147,483,645 broadcasts")]
    [InlineData("mebs", "--set energy.initial=1e12 --set traffic.max_time=1000000d", "limit of 2,147,483,645")]
    public async Task A_planned_lifetime_that_reaches_a_limit_warns(string planner, string options, string warning) =>
        Assert.Contains(warning, (await Wsnemu($"plan {Pair} --algorithm {planner} {options}")).Error);

    [Fact]
    public async Task A_plan_that_sends_all_that_it_was_asked_to_does_not_warn()
    {
        Finished plan = await Wsnemu($"plan {Pair} --algorithm mebs {Yearly} --set traffic.broadcasts=100000");

        Assert.Contains("100,000 broadcasts", plan.Output);
        Assert.Empty(plan.Error);
    }

    [Fact]
    public async Task A_hunt_warns_of_runs_that_reach_the_limit_of_virtual_time()
    {
        Write("late.yaml", "{faults: [{at: 1e12s, for: 1e12s, duplicate: 0.1}], checks: {recovery: 1e12s}}");

        Finished hunt = await Wsnemu(
            $"hunt late.yaml {Pair} --protocol flooding {Yearly} --set hunt.intervals=100000 --set hunt.max_faults=20 "
                + "--set hunt.kinds=[duplicate] --runs 1"
        );

        Assert.Contains("1 of the runs stopped early", hunt.Error);
    }

    [Fact]
    public async Task A_run_with_no_time_for_a_broadcast_warns() =>
        Assert.Contains("No broadcast was sent", await Warnings($"{Flood} --set traffic.max_time=5s"));

    [Theory]
    [InlineData("-0.4", false)]
    [InlineData("-0.5", true)]
    public async Task Drifts_that_add_up_to_less_than_the_limit_warn(string drift, bool warns)
    {
        Write(
            "slow.yaml",
            $$"""faults: [{at: 1s, clock: ["2"], drift: -0.5}, {at: 2s, clock: ["2"], drift: {{drift}}}]"""
        );

        string warnings = await Warnings($"run slow.yaml {Pair} --protocol flooding --set traffic.broadcasts=2");

        Assert.Equal(warns, warnings.Contains("a drift below -0.9", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("0", true)]
    [InlineData("0.01", true)]
    [InlineData("1", false)]
    public async Task A_duty_cycle_below_1_warns_that_sleeping_is_free(string dutyCycle, bool warns)
    {
        string warnings = await Warnings(
            $"{Flood} --set traffic.broadcasts=2 --set energy.model=cc2420 --set energy.duty_cycle={dutyCycle}"
        );

        Assert.Equal(warns, warnings.Contains("still hears every frame", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("run --protocol flooding")]
    [InlineData("plan --algorithm greedy-h")]
    public async Task The_longest_range_is_refused_under_the_multipath_model(string command) =>
        (
            await Wsnemu($"{command} --topology pair.csv --range 1e9 --set energy.model=first-order-multipath")
        ).AssertRefused("cost more than can be counted");

    [Fact]
    public async Task A_planner_prices_a_broadcast_under_the_multipath_model()
    {
        JsonNode plan = await Json(
            "plan --algorithm greedy-h --topology pair.csv --range 100 --set energy.model=first-order-multipath"
        );

        // The source sends 352 bits at 50 nJ + 0.0013 pJ * 100^4.
        Assert.Equal(352 * 180e-9m, (decimal)plan["cost"]!);
    }

    [Theory]
    [InlineData("min_lease: 65", "min_lease must be at most max_lease, which is 64, not 65.")]
    [InlineData("max_lease: 1", "max_lease must be at least min_lease, which is 2, not 1.")]
    [InlineData("adopt_misses: 9", "adopt_misses must be at most history, which is 8, not 9.")]
    [InlineData("keep_deliveries: 5, history: 4", "keep_deliveries must be at most history, which is 4, not 5.")]
    [InlineData("weak_link_wait: 101, election_timeout: 100", "weak_link_wait must be at most election_timeout")]
    public async Task Tuning_values_that_contradict_each_other_are_refused(string tuning, string problem)
    {
        Write("tuned.yaml", $"protocol:\n  name: wan\n  tuning: {{{tuning}}}\n");

        (await Wsnemu("run tuned.yaml")).AssertRefused($"tuned.yaml:3: protocol.tuning.{problem}");
    }

    private async Task<string> Warnings(string arguments) => (await Json(arguments))["warnings"]!.ToJsonString();
}
