using System.Text.Json;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>Unless a test says otherwise, five sensors in a line flood a broadcast every 10 s, at 1 ms a hop.</summary>
public class FaultRecoveryTests
{
    private static readonly Scenario Flood = new()
    {
        Protocol = new FloodingSettings(),
        Traffic = new() { Broadcasts = 30 },
    };
    private static readonly FaultSettings Split = new()
    {
        At = Seconds(15),
        For = Seconds(60),
        Split = new() { X = 2.5 },
    };
    private static readonly FaultSettings Harmless = new()
    {
        At = Seconds(205),
        For = new SimTime(1000),
        Delay = new SimTime(1),
    };

    [Fact]
    public async Task A_split_costs_the_deliveries_of_the_sensors_that_it_cuts_off()
    {
        RunResult result = await Run(Split);

        var expected = new RecoveryMetrics(Fault: 1, TimeS: 0, BroadcastsMissed: 0, ControlFrames: 0)
        {
            RecoveredAtS = 80.004m,
            SensorsCutOff = 2,
            BroadcastsCutOff = 6,
            DeliveriesMissed = 12,
            ExtraControlFrames = 0,
            ExtraDeliveriesMissed = 12,
        };
        Assert.Equal(expected, Assert.Single(result.Recovery));
        Assert.Equal(new RecoveryTotal(2, 12, 0, 12), result.RecoveryTotal);
    }

    [Theory]
    [InlineData("split", 2)]
    [InlineData("crash", 2)]
    [InlineData("drain", 2)]
    [InlineData("cut", 2)]
    [InlineData("jam", 2)]
    [InlineData("source", 4)]
    public async Task A_fault_that_keeps_sensors_cut_off_is_never_recovered_from(string kind, int cutOff)
    {
        var middle = new Targets { Ids = ["3"] };
        FaultSettings fault = kind switch
        {
            "split" => new() { Split = Split.Split },
            "crash" => new() { Crash = middle },
            "drain" => new() { Drain = middle, Amount = 5000 },
            "cut" => new()
            {
                Cut =
                [
                    ["3", "4"],
                ],
            },
            "jam" => new()
            {
                Jam = new()
                {
                    X = 3,
                    Y = 0,
                    Radius = 0.5,
                },
            },
            _ => new() { Crash = new() { Ids = ["1"] } },
        };

        RecoveryMetrics recovery = Assert.Single((await Run(fault with { At = Seconds(205) })).Recovery);

        Assert.Equal((null, cutOff, 10), (recovery.RecoveredAtS, recovery.SensorsCutOff, recovery.BroadcastsCutOff));
        Assert.Equal((10 * cutOff, 10 * cutOff), (recovery.DeliveriesMissed, recovery.ExtraDeliveriesMissed));
    }

    [Fact]
    public async Task A_fault_that_changes_nothing_costs_nothing_under_a_protocol_that_misses_sensors_anyway()
    {
        RunResult result = await Run(
            Flood with
            {
                Protocol = BuiltInProtocol.Named("gossip", ("p", 0.3)),
                Faults = [Harmless],
            }
        );

        RecoveryMetrics recovery = Assert.Single(result.Recovery);
        Assert.True(recovery is { DeliveriesMissed: > 0, ExtraDeliveriesMissed: 0, ExtraControlFrames: 0 });
    }

    [Fact]
    public async Task Faults_that_are_apart_in_time_each_get_their_own_cost()
    {
        RunResult result = await Run(Harmless, Split, Split with { At = Seconds(275), For = Seconds(10) });

        Assert.Equal([0, 12, 2], result.Recovery.Select(fault => fault.ExtraDeliveriesMissed));
        Assert.Equal([0, 2, 2], result.Recovery.Select(fault => fault.SensorsCutOff));
        Assert.Equal(new RecoveryTotal(2, 14, 0, 14), result.RecoveryTotal);
    }

    [Fact]
    public async Task Overlapping_faults_share_equally_what_was_lost_while_both_were_open()
    {
        // The first alone costs 2 deliveries at 20 s and at 30 s. From 40 s to 70 s the two together cost 3 each time.
        RunResult result = await Run(
            Split,
            new()
            {
                At = Seconds(35),
                For = Seconds(40),
                Cut =
                [
                    ["2", "3"],
                ],
            }
        );

        Assert.Equal([4 + 6, 6], result.Recovery.Select(fault => fault.ExtraDeliveriesMissed));
        Assert.Equal([2, 1], result.Recovery.Select(fault => fault.SensorsCutOff));
        Assert.Equal(new RecoveryTotal(3, 16, 0, 16), result.RecoveryTotal);
        Assert.All(result.Recovery, fault => Assert.True(fault.ExtraIsShared));
        Assert.Contains("equal shares of a joint cost", result.Warnings[^1]);
    }

    [Fact]
    public async Task A_loss_that_never_ends_is_not_charged_to_a_later_fault()
    {
        FaultSettings loss = new() { At = Seconds(0), Loss = 1 };
        FaultSettings later = new()
        {
            At = Seconds(65),
            For = Seconds(1),
            Duplicate = 0.5,
        };
        Scenario scenario = Flood with
        {
            Traffic = new() { Broadcasts = 100 },
            Faults = [loss, later],
        };

        RunResult result = (await Lab.RunWithTwin(Lab.Setup(scenario, Lab.Line(2), 1))).Result;

        Assert.InRange(result.Recovery[0].ExtraDeliveriesMissed!.Value, 95, 100);
    }

    [Fact]
    public async Task A_sensor_that_has_moved_out_of_range_is_not_cut_off_by_a_fault()
    {
        var scenario = Flood with
        {
            Mobility = new() { File = "given" },
            Faults = [Split],
        };
        RunSetup setup = Lab.Setup(scenario, Lab.Line(5), 1) with
        {
            Legs =
            [
                [],
                [],
                [],
                [],
                [new Leg(14, 99, 0, 100)],
            ],
        };

        RecoveryMetrics recovery = Assert.Single((await Lab.RunWithTwin(setup)).Result.Recovery);

        Assert.Equal((1, 12, 6), (recovery.SensorsCutOff, recovery.DeliveriesMissed, recovery.ExtraDeliveriesMissed));
    }

    [Theory]
    [InlineData(Mac.Ideal, 0, false)]
    [InlineData(Mac.Ideal, 0.1, false)]
    [InlineData(Mac.Csma, 0, false)]
    [InlineData(Mac.Csma, 0.1, true)]
    public async Task The_extra_cost_is_the_difference_between_two_separate_runs_on_any_split(
        Mac mac,
        double loss,
        bool moves
    )
    {
        FaultSettings crash = new()
        {
            At = Seconds(35),
            Crash = new() { Fraction = 0.3m },
        };
        FaultSettings noise = new()
        {
            At = new SimTime(52_345_678),
            For = Seconds(20),
            Loss = 0.5,
        };
        FaultSettings afterTraffic = new()
        {
            At = Seconds(155),
            Crash = new() { Relays = 1 },
        };
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 30,
                Width = 70,
                Height = 70,
                Range = 25,
            },
            Radio = new() { Mac = mac, Loss = loss },
            Mobility = moves ? new() : null,
            Traffic = new() { Broadcasts = 14 },
        };
        Recording without = await Lab.Run(Lab.Setup(scenario));

        foreach (
            FaultSettings[] faults in (FaultSettings[][])
                [
                    [crash],
                    [crash, noise, afterTraffic],
                ]
        )
        {
            RunSetup setup = Lab.Setup(scenario with { Faults = faults });
            Recording alone = await Lab.Run(setup);
            Recording paired = await Lab.RunWithTwin(setup, threads: 3);

            long frames = alone.Result.Frames.Control.Sent - without.Result.Frames.Control.Sent;
            Assert.NotEqual(0, frames);
            Assert.Equal(frames, paired.Result.Recovery.Sum(fault => fault.ExtraControlFrames));
            Assert.Equal(
                Missed(alone) - Missed(without),
                paired.Result.Recovery.Sum(fault => fault.ExtraDeliveriesMissed)
            );
            Assert.Equal(alone.Result.Recovery, paired.Result.Recovery.Select(WithoutExtra));
            Assert.Equal(Rows(alone), Rows(paired));
        }

        static int Missed(Recording run) => run.Broadcasts.Sum(row => row.Alive - row.Reached);

        static RecoveryMetrics WithoutExtra(RecoveryMetrics fault) =>
            fault with
            {
                ExtraControlFrames = null,
                ExtraDeliveriesMissed = null,
                ExtraIsShared = false,
            };

        static string Rows(Recording run) =>
            JsonSerializer.Serialize(
                new
                {
                    run.Result.Digest,
                    run.Broadcasts,
                    run.Events,
                    run.Sensors,
                }
            );
    }

    [Theory]
    [InlineData(100, "sends 20 broadcasts and not 2, so their extra cost compares runs of different lengths", 0L)]
    [InlineData(1e9, "had not ended after 1,020 broadcasts", null)]
    public async Task A_twin_that_outlives_the_run_is_warned_of_and_cannot_run_for_ever(
        decimal battery,
        string warning,
        long? extra
    )
    {
        FaultSettings drain = new()
        {
            At = Seconds(25),
            Drain = new() { Ids = ["5"] },
            Amount = battery,
        };
        var scenario = Flood with
        {
            Energy = new() { Initial = battery },
            Traffic = new() { Until = Until.FirstDeath },
            Faults = [drain],
        };

        RunResult result = await Run(scenario);

        Assert.Equal((Ending.FirstDeath, extra), (result.Ended, result.RecoveryTotal!.ExtraControlFrames));
        Assert.Contains(warning, result.Warnings[^1]);
    }

    [Fact]
    public async Task A_protocol_that_throws_only_in_the_twin_leaves_the_extra_cost_unknown()
    {
        var script = new Script
        {
            Boot = sensor => sensor.SetTimer(0, Seconds(sensor.Id.Index == 2 ? 20 : 9999)),
            Timer = (_, _) => throw new InvalidOperationException("Sensor 3 is still up."),
        };

        RunResult result = await Run(
            Flood with
            {
                Protocol = script,
                Faults =
                [
                    new()
                    {
                        At = Seconds(15),
                        Crash = new() { Ids = ["3"] },
                    },
                ],
            }
        );

        Assert.True(result is { Ended: Ending.Broadcasts, Violations: [], RecoveryTotal.ExtraControlFrames: null });
        Assert.Contains("Without the faults the protocol throws", result.Warnings[^1]);
    }

    [Fact]
    public async Task An_interrupt_during_the_twin_keeps_the_first_result()
    {
        RunSetup setup = Lab.Setup(
            Flood with
            {
                Traffic = new() { Broadcasts = 150 },
                Faults = [Split],
            },
            Lab.Line(5),
            1
        );
        using var interrupt = new CancellationTokenSource();

        RunResult result = (await Lab.RunWithTwin(setup, progress: OnProgress, interrupt: interrupt.Token)).Result;

        Assert.True(result is { Ended: Ending.Broadcasts, Broadcasts.Sent: 150, Execution.TwinInterrupted: true });
        Assert.Equal(new RecoveryTotal(2, 12), result.RecoveryTotal);

        void OnProgress(RunProgress progress)
        {
            if (progress.IsTwin)
                interrupt.Cancel();
        }
    }

    [Fact]
    public async Task No_twin_is_run_if_it_is_switched_off_or_no_fault_began()
    {
        RunResult off = await Run(
            Flood with
            {
                Faults = [Split],
                Checks = new() { Twin = false },
            }
        );
        RunResult tooLate = await Run(Split with { At = Seconds(9999) });

        Assert.Equal((null, new RecoveryTotal(2, 12)), (off.Execution.TwinS, off.RecoveryTotal));
        Assert.Equal((null, null), (tooLate.Execution.TwinS, tooLate.RecoveryTotal));
    }

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);

    private static Task<RunResult> Run(params FaultSettings[] faults) => Run(Flood with { Faults = faults });

    private static async Task<RunResult> Run(Scenario scenario) =>
        (await Lab.RunWithTwin(Lab.Setup(scenario, Lab.Line(5), 1), threads: 2)).Result;
}
