using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>
/// Three sensors in a line each send a ping every millisecond, which takes one to arrive. Faults last from 20 ms up to
/// but not including 30 ms, and the run from 0 to 50 ms.
/// </summary>
public class FaultTests
{
    private static readonly Targets Middle = new() { Ids = ["2"] };
    private static readonly int[] Always = [.. Enumerable.Range(1, 49)];

    private static readonly Script Pinger = new()
    {
        Boot = sensor =>
        {
            sensor.Record("boot", "");
            sensor.SetTimer(0, SimTime.Zero);
        },
        Timer = (sensor, _) =>
        {
            sensor.Transmit(new Ping(0));
            sensor.SetTimer(0, Ms(1));
        },
    };

    [Fact]
    public async Task A_crashed_sensor_neither_sends_nor_receives_and_reboots_with_its_battery_and_no_timers()
    {
        Recording run = await Run(During(new() { Crash = Middle }));

        Assert.Equal(Without(20, 30), Heard(run, 0, 1));
        Assert.Equal(Without(21, 31), Heard(run, 1, 2));
        Assert.Equal(
            [0m, 0.03m],
            run.Events.Where(row => row is { Event: "boot", Sensors: ["2"] }).Select(row => row.TimeS)
        );
        Assert.Equal(1000 - (40 * 4) - (2 * 39), run.Sensors[1].EnergyLeft);
        Assert.Equal(new Lifetime(0, null, null), run.Result.Lifetime);
        Assert.Equal(["0.02 fault 2", "0.02 cut-off 3", "0.03 fault-end 2", "0.03 reconnected 3"], EventTexts(run));
    }

    [Fact]
    public async Task Overlapping_crashes_hold_a_sensor_until_the_last_ends() =>
        Assert.Equal(
            Without(20, 40),
            Heard(
                await Run(
                    During(new() { Crash = Middle }),
                    new()
                    {
                        Crash = Middle,
                        At = Ms(25),
                        For = Ms(15),
                    }
                ),
                0,
                1
            )
        );

    [Fact]
    public async Task A_drain_takes_its_amount_or_what_is_left()
    {
        Recording run = await Run(
            new()
            {
                Drain = Middle,
                Amount = 100,
                At = Ms(10),
            },
            new()
            {
                Drain = Middle,
                Amount = 5000,
                At = Ms(20),
            }
        );

        Assert.Equal(Without(20, 50), Heard(run, 0, 1));
        Assert.Equal(["0.01 fault 2", "0.02 fault 2", "0.02 death 2", "0.05 partition 3"], EventTexts(run));
        Assert.Equal(1000 - (20 * 4) - (2 * 19), run.Result.Energy.Drained);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cut_stops_frames_sent_meanwhile(bool oneWay)
    {
        Recording run = await Run(
            During(
                new()
                {
                    Cut =
                    [
                        ["1", "2"],
                    ],
                    OneWay = oneWay,
                }
            )
        );

        Assert.Equal(Without(21, 31), Heard(run, 0, 1));
        Assert.Equal(oneWay ? Always : Without(21, 31), Heard(run, 1, 0));
        Assert.Equal(Always, Heard(run, 1, 2));
    }

    [Fact]
    public async Task A_split_stops_frames_across_its_line()
    {
        Recording run = await Run(During(new() { Split = new() { X = 1.5 } }));

        Assert.Equal(
            [Always, Without(21, 31), Without(21, 31)],
            [Heard(run, 0, 1), Heard(run, 1, 2), Heard(run, 2, 1)]
        );
        Assert.Null(run.Result.Lifetime.Partition);
    }

    [Fact]
    public async Task A_jam_deafens_those_inside_and_lets_their_frames_out()
    {
        Recording run = await Run(
            During(
                new()
                {
                    Jam = new()
                    {
                        X = 2,
                        Y = 0,
                        Radius = 0.5,
                    },
                }
            )
        );

        Assert.Equal([Without(21, 31), Always], [Heard(run, 1, 2), Heard(run, 2, 1)]);
        Assert.Equal(10, run.Result.Frames.Control.Lost);
    }

    [Fact]
    public async Task Loss_takes_copies_that_arrive_meanwhile() =>
        Assert.Equal(Without(20, 30), Heard(await Run(During(new() { Loss = 1 })), 0, 1));

    [Fact]
    public async Task A_duplicate_comes_a_hop_after_its_original() =>
        Assert.Equal(
            Always.Concat(Enumerable.Range(21, 10)).Order(),
            Heard(await Run(During(new() { Duplicate = 1 })), 0, 1)
        );

    [Fact]
    public async Task Delays_add_up() =>
        Assert.Equal(
            Without(20, 30).Concat(Enumerable.Range(25, 10)).Order(),
            Heard(await Run(During(new() { Delay = Ms(2) }), During(new() { Delay = Ms(3) })), 0, 1)
        );

    [Fact]
    public async Task A_fast_clock_fires_its_timers_early_for_as_long_as_it_drifts()
    {
        Recording run = await Run(During(new() { Clock = Middle, Drift = 1 }));

        IEnumerable<long> sent = run
            .Frames.Where(copy => copy.Receiver.Index == 2)
            .Select(copy => copy.Order.Time.Microseconds - 1000);
        Assert.Equal([.. Steps(0, 20_000, 1000), .. Steps(20_000, 30_000, 500), .. Steps(30_000, 49_000, 1000)], sent);

        static IEnumerable<long> Steps(long from, long until, long step) =>
            Enumerable.Range(0, (int)((until - from) / step)).Select(i => from + (i * step));
    }

    [Fact]
    public async Task Relays_and_fractions_are_drawn_from_those_that_are_up_and_never_the_source()
    {
        FaultSettings[] faults =
        [
            new()
            {
                At = Ms(5000),
                Crash = new() { Relays = 3 },
            },
            new()
            {
                At = Ms(5000),
                Crash = new() { Fraction = 0.5m },
            },
        ];

        Recording run = await Lab.Run(
            Lab.Setup(
                new Scenario
                {
                    Traffic = new() { Broadcasts = 1 },
                    Faults = faults,
                }
            )
        );

        IReadOnlyList<string>[] hit = [.. run.Events.Where(row => row.Event == "fault").Select(row => row.Sensors)];
        Assert.Equal((3, 148), (hit[0].Intersect(run.Result.Backbone!.First).Count(), hit[1].Except(hit[0]).Count()));
        Assert.DoesNotContain("1", hit.SelectMany(sensors => sensors));
        Assert.Equal(300 - 3 - 148, run.Broadcasts[0].Alive);
    }

    [Fact]
    public async Task A_broadcast_is_expected_only_by_those_that_are_up_at_its_injection()
    {
        // Sensor 3 reboots just after the first injection and hears that broadcast. The source is down for the second.
        FaultSettings[] faults =
        [
            new()
            {
                At = Ms(10_000),
                For = Ms(1),
                Crash = new() { Ids = ["3"] },
            },
            new()
            {
                At = Ms(15_000),
                For = Ms(10_000),
                Crash = new() { Ids = ["1"] },
            },
        ];

        Recording run = await Lab.Run(
            Lab.Setup(
                new Scenario
                {
                    Protocol = new FloodingSettings(),
                    Traffic = new() { Broadcasts = 3 },
                    Faults = faults,
                },
                Lab.Line(3),
                1
            )
        );

        Assert.Equal([(2, 2), (2, 0), (3, 3)], run.Broadcasts.Select(row => (row.Alive, row.Reached)));
        Assert.Equal((2, 3 / 5.0), (run.Result.Broadcasts.Complete, run.Result.Broadcasts.DeliveryRatio));
    }

    [Fact]
    public async Task A_run_that_a_lasting_fault_has_stopped_still_ends()
    {
        var scenario = new Scenario
        {
            Protocol = new FloodingSettings(),
            Faults = [new() { At = Ms(15_000), Loss = 1 }, new() { At = Ms(9_000_000), Loss = 0 }],
        };

        var open = (await Lab.Run(Lab.Setup(scenario, Lab.Line(3), 1))).Result;
        var bounded = (
            await Lab.Run(Lab.Setup(scenario with { Traffic = new() { Broadcasts = 300 } }, Lab.Line(3), 1))
        ).Result;

        Assert.Equal((Ending.Violation, 9990m), (open.Ended, Assert.Single(open.Violations).TimeS));
        Assert.Empty(bounded.Violations);
        Assert.Contains("The run ended before 1 of its faults had begun.", bounded.Warnings);
    }

    [Fact]
    public async Task Links_follow_a_moving_sensor_at_each_step()
    {
        // Sensor 3 leaves at 10 ms at 10 m/s, so it is out of range from 20 ms on, and turns back at 22 ms.
        RunSetup setup = Lab.Setup(
            Scenario() with
            {
                Mobility = new() { File = "given", Step = Ms(4) },
            },
            [new(0, 0), new(1, 0), new(1.9, 0)],
            1
        );

        Recording run = await Lab.Run(
            setup with
            {
                Trace = true,
                Legs =
                [
                    [],
                    [],
                    [new Leg(0.010, 9, 0, 10.1), new Leg(0.022, 1.9, 0, 3)],
                ],
            },
            threads: 3
        );

        Assert.Equal(Without(21, 33), Heard(run, 1, 2));
        Assert.Equal(["0.02 cut-off 3", "0.032 reconnected 3"], EventTexts(run));
    }

    [Fact]
    public void A_waypoint_walker_keeps_its_speed_pauses_and_stays_in_the_area()
    {
        RunSetup setup = Lab.Setup(
            new Scenario
            {
                Mobility = new() { Speed = 2, Pause = Ms(30_000) },
            }
        );
        Position start = setup.Network.Deployment.Positions![7];
        var trajectory = new Trajectory(
            start,
            new RandomWaypoint(setup.Scenario, setup.Network.Deployment.Positions).Legs(7)
        );

        Position[] track = [.. Enumerable.Range(0, 50_000).Select(second => trajectory.At(second))];

        double[] steps = [.. track.Zip(track.Skip(1), (a, b) => Math.Sqrt(a.SquaredDistanceTo(b)))];
        Assert.Equal(start, track[0]);
        Assert.Equal(2, steps.Max(), 1e-9);
        Assert.All(track, p => Assert.True(p is { X: >= 0 and <= 200, Y: >= 0 and <= 200 }));

        // Two random points of a square are 0.5214 sides apart on average: 52.1 s of walking for each 30 s of pause.
        Assert.Equal(52.14 / 82.14, steps.Sum() / 2 / steps.Length, 0.02);
    }

    private static SimTime Ms(long milliseconds) => SimTime.FromMilliseconds(milliseconds);

    private static FaultSettings During(FaultSettings fault) => fault with { At = Ms(20), For = Ms(10) };

    private static int[] Without(int from, int until) => [.. Always.Where(ms => ms < from || ms >= until)];

    private static int[] Heard(Recording run, int sender, int receiver) =>
        [
            .. run
                .Frames.Where(copy => (copy.Order.Sender.Index, copy.Receiver.Index) == (sender, receiver))
                .Select(copy => (int)(copy.Order.Time.Microseconds / 1000)),
        ];

    private static IEnumerable<string> EventTexts(Recording run) =>
        run
            .Events.Where(row => row.Event != "boot")
            .Select(row => $"{SettingText.Of(row.TimeS)} {row.Event} {string.Join(' ', row.Sensors)}");

    private static Scenario Scenario() =>
        new()
        {
            Protocol = Pinger,
            Energy = new() { Charge = Charge.All },
            Traffic = new() { Interval = Ms(50), MaxTime = Ms(1) },
        };

    private static Task<Recording> Run(params FaultSettings[] faults) =>
        Lab.Run(Lab.Setup(Scenario() with { Faults = faults }, Lab.Line(3), 1) with { Trace = true }, threads: 2);
}
