using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;
using Emulator.Nodes.Protocols.Backbones.Balanced;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Protocols.Dissemination;
using Xunit.Abstractions;

namespace Emulator.Coordinator.Tests;

public class MebsSurvivalTests(ITestOutputHelper output) : SurvivalTests(output)
{
    private protected override BackboneSettings Protocol => new MebsSettings();
}

public class BalancedSurvivalTests(ITestOutputHelper output) : SurvivalTests(output)
{
    private protected override BackboneSettings Protocol => new BalancedSettings();
}

/// <summary>
/// A protocol on the default network with large batteries. <c>WSNEMU_SEEDS</c> sets the number of seeds.
/// </summary>
public abstract class SurvivalTests(ITestOutputHelper output)
{
    private static readonly int Seeds = Lab.Seeds(3);

    private protected abstract BackboneSettings Protocol { get; }

    private Scenario Default =>
        new()
        {
            Protocol = Protocol,
            Energy = new() { Initial = 100_000 },
        };

    [Theory]
    [InlineData("Ideal", 0.2, 5, 0)]
    [InlineData("Csma", 0, 0, 0)]
    [InlineData("Csma", 0.2, 5, 0)]
    [InlineData("Ideal", 0, 0, 5)]
    public async Task The_first_election_settles_within_three_intervals_on_a_small_valid_backbone(
        string mac,
        double loss,
        int jitterMs,
        double rangeSd
    )
    {
        var scenario = Default with
        {
            Topology = new() { RangeSd = rangeSd },
            Radio = new()
            {
                Mac = Enum.Parse<Mac>(mac),
                Loss = loss,
                Jitter = SimTime.FromMilliseconds(jitterMs),
            },
            Traffic = new()
            {
                Interval = Seconds(10),
                Broadcasts = 1,
                Deadline = Seconds(20),
            },
        };

        var runs = await ForEachSeed(scenario, async setup =>
        {
            RunResult result = (await Lab.Run(setup with { InterruptAt = Seconds(30) })).Result;
            double ratio =
                (double)result.Backbone!.First.Count / new EmcdsPlanner().Run(setup.Scenario, setup.Network).Size;
            return (
                IsGood: result is { Judged.Backbones: > 0, Violations: [] } && ratio <= 1.5,
                Ratio: ratio,
                result.Frames.Control.Sent,
                result.Judged.Backbones,
                Bad: result.Violations.Count
            );
        });

        output.WriteLine(
            $"{mac} {loss}: {runs.Count(run => run.IsGood)} of {Seeds} good, "
                + $"{runs.Count(run => run.Backbones == 0)} unsettled, {runs.Count(run => run.Bad > 0)} invalid, "
                + $"size ratio {runs.Average(run => run.Ratio):F2} (most {runs.Max(run => run.Ratio):F2}), "
                + $"{runs.Average(run => run.Sent):F0} control frames"
        );
        Assert.InRange(runs.Count(run => !run.IsGood), 0, Seeds / 100);
    }

    [Fact]
    public async Task A_lossy_line_gets_the_only_valid_backbone()
    {
        for (int seed = 1; seed <= 20; seed++)
        {
            var scenario = Default with
            {
                Seed = seed,
                Radio = new() { Loss = 0.2 },
                Traffic = new() { Broadcasts = 1 },
            };

            Assert.Equal(
                ["1", "2", "3"],
                (await Lab.Run(Lab.Setup(scenario, Lab.Line(4), range: 1))).Result.Backbone!.First
            );
        }
    }

    [Fact]
    public async Task Reliable_broadcast_beats_a_fifth_of_loss_with_under_half_of_floodings_transmissions()
    {
        var scenario = Default with
        {
            Protocol = Protocol with { Reliable = true },
            Radio = new() { Loss = 0.2 },
            Traffic = new() { Broadcasts = 100 },
        };

        RunResult[] runs = await ForEachSeed(scenario, async setup => (await Lab.Run(setup)).Result);
        RunResult flooding = (await Lab.Run(Lab.Setup(scenario with { Protocol = new FloodingSettings() }))).Result;

        output.WriteLine(
            $"least delivery {runs.Min(run => run.Broadcasts.DeliveryRatio)}, "
                + $"data frames {runs.Average(run => run.Frames.Data.Sent):F0} (most "
                + $"{runs.Max(run => run.Frames.Data.Sent)}) "
                + $"against {flooding.Frames.Data.Sent}, control frames "
                + $"{runs.Average(run => run.Frames.Control.Sent):F0}, "
                + $"most elections {runs.Max(run => run.Backbone!.Elections)}"
        );
        Assert.All(runs, run =>
            Assert.True(run.Broadcasts.DeliveryRatio >= 0.999 && run.Frames.Data.Sent < flooding.Frames.Data.Sent / 2)
        );
    }

    [Theory]
    [InlineData("crash")]
    [InlineData("split")]
    public async Task Delivery_recovers_within_five_intervals(string kind)
    {
        FaultSettings fault =
            kind == "crash"
                ? new()
                {
                    At = Seconds(25),
                    Crash = new() { Relays = 3 },
                }
                : new()
                {
                    At = Seconds(25),
                    For = Seconds(60),
                    Split = new() { X = 100 },
                };
        var scenario = Default with
        {
            Faults = [fault],
            Checks = new() { Delivery = 1 },
            Traffic = new() { Broadcasts = 20 },
        };

        RunResult[] runs = await ForEachSeed(scenario, async setup => (await Lab.Run(setup)).Result);

        output.WriteLine(
            $"{kind}: slowest {runs.Max(run => run.Recovery[0].TimeS)} s, "
                + $"most missed {runs.Max(run => run.Recovery[0].BroadcastsMissed)}, "
                + $"{runs.Average(run => run.Recovery[0].ControlFrames):F0} control frames"
        );
        Assert.All(runs, run =>
            Assert.True(run is { Violations: [], Judged.Broadcasts: >= 7, Recovery: [{ TimeS: <= 50 }] })
        );
        Assert.Contains(runs, run => run.Recovery[0].BroadcastsMissed > 0);
    }

    [Fact]
    public async Task A_settled_network_sends_no_control_frame()
    {
        Assert.Equal(await ControlFrames(10), await ControlFrames(300));

        async Task<long> ControlFrames(int broadcasts) => (
                await Lab.Run(
                    Lab.Setup(
                        Default with
                        {
                            Protocol = Protocol with { Reliable = true },
                            Traffic = new() { Broadcasts = broadcasts },
                        }
                    )
                )
            ).Result.Frames.Control.Sent;
    }

    [Fact]
    public async Task The_last_broadcast_of_a_run_is_recovered_too()
    {
        FaultSettings deaf = new()
        {
            At = Seconds(29),
            For = Seconds(2),
            Loss = 1,
        };
        var scenario = Default with
        {
            Protocol = Protocol with { Reliable = true },
            Faults = [deaf],
            Traffic = new() { Broadcasts = 3 },
        };

        Assert.Equal(3, (await Lab.Run(Lab.Setup(scenario))).Result.Broadcasts.Complete);
        Assert.Equal(2, (await Lab.Run(Lab.Setup(scenario with { Protocol = Protocol }))).Result.Broadcasts.Complete);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(14)]
    [InlineData(25)]
    [InlineData(40)]
    public async Task An_election_settles_in_spite_of_a_crash_in_its_middle(int atMs)
    {
        FaultSettings crash = new()
        {
            At = SimTime.FromMilliseconds(atMs),
            Crash = new() { Fraction = 0.15m },
        };

        RunResult result = (
            await Lab.Run(
                Lab.Setup(
                    Default with
                    {
                        Faults = [crash],
                        Checks = new() { Delivery = 1 },
                        Traffic = new() { Broadcasts = 8 },
                    }
                )
            )
        ).Result;

        Assert.True(result is { Violations: [], Judged.Broadcasts: 3, Recovery: [{ TimeS: <= 30 }] });
        Assert.DoesNotContain("election_retries", result.Counters.Keys);
    }

    [Fact]
    public async Task Elections_settle_while_sensors_die_in_them_and_cannot_afford_a_hello()
    {
        RunResult[] runs = await ForEachSeed(
            Default with
            {
                Energy = new() { Initial = 3000, Charge = Charge.All },
                Checks = new() { Delivery = 1 },
            },
            async setup => (await Lab.Run(setup)).Result
        );

        output.WriteLine(
            $"builds {runs.Average(run => run.Backbone!.Builds)}, "
                + $"complete {runs.Average(run => run.Broadcasts.Complete)} of "
                + $"{runs.Average(run => run.Broadcasts.Sent)}, "
                + $"violations in {runs.Count(run => run.Violations.Count > 0)}: "
                + $"{runs.SelectMany(run => run.Violations).FirstOrDefault()}"
        );
        Assert.All(runs, run =>
            Assert.True(
                run is { Ended: Ending.Partition, Violations: [] }
                    && run.Broadcasts.Complete >= 0.97 * run.Broadcasts.Sent
            )
        );
        Assert.Contains(runs, run =>
            run is { Backbone.Builds: > 2, Frames.Control.Dropped: > 0 } && run.Judged.Backbones < run.Backbone.Builds
        );
    }

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);

    private static Task<T[]> ForEachSeed<T>(Scenario scenario, Func<RunSetup, Task<T>> run) =>
        Lab.ForEachSeed(scenario, Seeds, run);
}
