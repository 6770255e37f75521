using System.Text.Json;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Protocols.Dissemination;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Tests;

public class RunTests
{
    private static readonly Scenario Flooding = new() { Protocol = new FloodingSettings() };
    private static readonly Scenario Small = new()
    {
        Topology = new()
        {
            Nodes = 80,
            Width = 100,
            Height = 100,
            Range = 25,
        },
        Energy = new() { Initial = 100 },
    };

    [Fact]
    public async Task Three_sensors_in_a_line_match_a_hand_calculation()
    {
        var result = (await Lab.Run(Lab.Setup(Flooding, Lab.Line(3), 1))).Result;

        Assert.Equal((Ending.Partition, new Lifetime(200, 200, 200)), (result.Ended, result.Lifetime));
        Assert.Equal(
            new BroadcastMetrics(200, 200, 1, 0, 0.002, new(0.0015, 0.001, 0.002, 0.002, 0.002), new(1.5, 1, 2, 2, 2)),
            result.Broadcasts
        );
        Assert.Equal(new KindMetrics(600, 600 * 44, 799, 2000), Assert.Single(result.Frames.ByKind).Value);
        Assert.Equal(new EnergyMetrics(2000, 2000, 0, 2000, 0, 0, 0, RadioOnShare: 1), result.Energy);

        // Four copies a broadcast, but the middle sensor is dead before the last one's echo.
        Assert.Equal(new FrameCounts(600, 799, 600 * 44, 0, 0, 0), result.Frames.Data);
        Assert.Null(result.Backbone);
    }

    [Theory]
    [InlineData("Payload", 10_000)]
    [InlineData("All", 10_000)]
    [InlineData("Payload", 3)] // Broadcasts overlap each other and the elections.
    public async Task Every_split_gives_the_same_rows_and_a_balanced_ledger(string charge, int intervalMs)
    {
        RunSetup setup = Lab.Setup(
            Small with
            {
                Energy = new() { Initial = charge == "All" ? 900 : 100, Charge = Enum.Parse<Charge>(charge) },
                Traffic = new() { Interval = SimTime.FromMilliseconds(intervalMs), Deadline = SimTime.FromSeconds(50) },
            }
        );
        setup = setup with { Trace = true };

        Recording alone = await Lab.Run(setup);

        foreach (int threads in (int[])[2, 7])
        {
            Recording split = await Lab.Run(setup, threads);
            Assert.Equal(Copies(alone), Copies(split));
            Assert.Equal(Text(alone), Text(split));
        }

        Assert.NotEmpty(alone.Frames);
        Assert.All(alone.Frames, copy => Assert.InRange(Distance(copy.Order.Sender, copy.Receiver), 0, 25));
        Assert.Equal(
            alone.Result.Energy.Initial,
            alone.Result.Energy.Spent + alone.Sensors.Sum(sensor => sensor.EnergyLeft)
        );
        Assert.Equal(charge == "All", alone.Result.Energy.Control > 0);

        // A frame's lists compare by reference, so its content is compared as text.
        static IEnumerable<(TracedReception, string)> Copies(Recording run)
        {
            var formatter = new FrameFormatter();
            return run.Frames.Select(copy => (copy with { Frame = null! }, copy.Kind + formatter.Format(copy.Frame)));
        }

        double Distance(SensorId a, SensorId b) =>
            Math.Sqrt(
                setup
                    .Network.Deployment.Positions![a.Index]
                    .SquaredDistanceTo(setup.Network.Deployment.Positions[b.Index])
            );
    }

    [Fact]
    public async Task Another_seed_gives_another_digest_on_the_same_network()
    {
        RunSetup setup = Lab.Setup(Small);
        Assert.NotEqual(
            (await Lab.Run(setup)).Result.Digest,
            (await Lab.Run(setup with { Scenario = setup.Scenario with { Seed = 2 } })).Result.Digest
        );
    }

    [Fact]
    public async Task Each_way_of_ending_stops_after_the_right_broadcast()
    {
        // Sensor 4 dies after 2 broadcasts. Sensor 3 cannot relay after 6, and sensor 2 after 20, which cuts off 3.
        await Expect(new() { Until = Until.FirstDeath }, Ending.FirstDeath, 2);
        await Expect(new() { Until = Until.Coverage, Coverage = 0.76m }, Ending.Coverage, 2);
        await Expect(new() { Until = Until.Coverage, Coverage = 0.75m }, Ending.Coverage, 6);
        await Expect(new() { Broadcasts = 300 }, Ending.Broadcasts, 300);
        await Expect(new() { MaxTime = SimTime.FromSeconds(40) }, Ending.MaxTime, 4);
        await Expect(new() { Until = Until.Partition, Broadcasts = 7 }, Ending.Broadcasts, 7);
        await Expect(new(), Ending.Partition, 20);

        static async Task Expect(TrafficSettings traffic, Ending ending, int sent)
        {
            var result = (
                await Lab.Run(Lab.Setup(Flooding with { Traffic = traffic }, Lab.Line(4), 1, [0, 100, 30, 10]))
            ).Result;
            Assert.Equal((ending, sent, 0), (result.Ended, result.Broadcasts.Sent, result.Violations.Count));
        }
    }

    [Theory]
    [InlineData(3000, 4)]
    [InlineData(2999, 3)]
    public async Task A_delivery_counts_up_to_its_deadline_even_for_the_last_broadcast(long deadlineUs, int reached)
    {
        var traffic = new TrafficSettings
        {
            Broadcasts = 5,
            Interval = SimTime.FromMilliseconds(1),
            Deadline = new SimTime(deadlineUs),
        };
        Recording run = await Lab.Run(Lab.Setup(Flooding with { Traffic = traffic }, Lab.Line(4), 1));
        Assert.Equal(Enumerable.Repeat(reached, 5), run.Broadcasts.Select(row => row.Reached));
    }

    [Fact]
    public async Task Unreachable_sensors_are_counted_and_left_out_of_everything_else()
    {
        Recording run = await Lab.Run(
            Lab.Setup(Flooding, [.. Lab.Line(2), new Position(9, 9), new Position(9, 10)], 1)
        );

        Assert.Equal(new TopologyMetrics(4, 2, 2, 2, "1"), run.Result.Topology);
        Assert.Equal(
            (1000, 200, 200),
            (run.Result.Energy.Initial, run.Result.Broadcasts.Complete, run.Result.Lifetime.Served)
        );
        Assert.Contains("cannot reach 2 of the 4", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public async Task A_backbone_that_is_never_rebuilt_gets_a_warning_about_its_lifetime()
    {
        Position[] diamond = [new(0, 0), new(1, 0.1), new(1, -0.1), new(2, 0)];

        var result = (await Lab.Run(Lab.Setup(new Scenario { Protocol = new EmcdsSettings() }, diamond, 1.1))).Result;

        Assert.Equal((200, 996, 1), (result.Broadcasts.Complete, result.Lifetime.Partition, result.Backbone!.Builds));
        Assert.Collection(
            result.Warnings,
            first => Assert.Contains("inflated", first),
            second => Assert.Contains("Only 200 of 996", second)
        );
    }

    [Fact]
    public async Task A_run_whose_sensors_die_in_mid_election_ends_and_says_so()
    {
        var result = (
            await Lab.Run(
                Lab.Setup(
                    Small with
                    {
                        Energy = new() { Initial = 120, Charge = Charge.All },
                    }
                )
            )
        ).Result;

        Assert.Equal((Ending.Partition, 0), (result.Ended, result.Broadcasts.Complete));
        Assert.Null(result.Broadcasts.SavedRebroadcastRatio);
        Assert.Contains(result.Warnings, warning => warning.Contains("died in mid-election"));
    }

    [Fact]
    public async Task Late_deliveries_are_not_taken_for_missing_ones()
    {
        var result = (
            await Lab.Run(
                Lab.Setup(Flooding with { Traffic = new() { Deadline = SimTime.FromMilliseconds(1) } }, Lab.Line(3), 1)
            )
        ).Result;
        Assert.Contains("200 of the deliveries came after", Assert.Single(result.Warnings));
    }

    [Fact]
    public async Task A_relay_that_its_own_election_has_drained_is_replaced_whatever_it_started_with()
    {
        Position[] positions = [new(0, 0), new(1, 0.3), new(1, -0.3), new(2, 0), new(3, 0)];
        var scenario = new Scenario
        {
            Energy = new() { Charge = Charge.All },
            Traffic = new() { Broadcasts = 30 },
        };
        for (int battery = 1; battery <= 130; battery++)
        {
            var result = (await Lab.Run(Lab.Setup(scenario, positions, 1.1, [0, battery, 9999, 9999, 9999]))).Result;
            Assert.True(
                result is { Broadcasts.Complete: >= 28, Violations: [] },
                $"With {battery}: {result.Broadcasts}"
            );
        }
    }

    [Fact]
    public async Task The_source_holds_a_broadcast_that_comes_during_an_election()
    {
        var traffic = new TrafficSettings
        {
            Broadcasts = 3,
            Interval = SimTime.FromMilliseconds(2),
            Deadline = SimTime.FromSeconds(1),
        };

        var result = (await Lab.Run(Lab.Setup(new Scenario { Traffic = traffic }, Lab.Line(6), 1))).Result;

        Assert.Equal(3, result.Broadcasts.Complete);
        Assert.Contains("3 of the broadcasts waited", Assert.Single(result.Warnings));
    }

    [Fact]
    public async Task An_interrupted_run_can_be_repeated_up_to_where_it_stopped()
    {
        RunSetup setup = Lab.Setup(Small with { Energy = new() { Initial = 1_000_000_000 } });
        using var interrupt = new CancellationTokenSource();

        var first = (
            await Lab.Run(
                setup,
                2,
                progress =>
                {
                    if (progress.Broadcasts == 5)
                        interrupt.Cancel();
                },
                interrupt.Token
            )
        ).Result;
        var again = (
            await Lab.Run(setup with { InterruptAt = new SimTime((long)(first.VirtualTimeS * 1_000_000)) })
        ).Result;

        Assert.Equal(Ending.Interrupted, first.Ended);
        Assert.Equal(
            (first.Ended, first.Digest, first.Broadcasts, first.Energy),
            (again.Ended, again.Digest, again.Broadcasts, again.Energy)
        );
    }

    private static string Text(Recording run) =>
        JsonSerializer.Serialize(
            new object[]
            {
                run.Result with
                {
                    Execution = null!,
                },
                run.Broadcasts,
                run.Backbones,
                run.Events,
                run.Sensors,
            }
        );
}
