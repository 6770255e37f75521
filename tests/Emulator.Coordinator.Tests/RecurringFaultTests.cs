using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>The faults <c>churn</c>, <c>join</c> and <c>mute</c>, and any fault with <c>every</c>.</summary>
public class RecurringFaultTests
{
    private static readonly Targets Middle = new() { Ids = ["2"] };

    [Fact]
    public async Task A_recurring_fault_is_the_faults_written_out()
    {
        var first = new FaultSettings
        {
            At = S(15),
            Crash = new() { Fraction = 0.3m },
            For = S(20),
        };
        FaultSettings[] written = [first, first with { At = S(115) }, first with { At = S(215) }];

        Recording recurring = await Lab.RunWithTwin(Flood(40, 12, first with { Every = S(100), Times = 3 }));
        Recording expected = await Lab.RunWithTwin(Flood(40, 12, written));

        Assert.Equal(expected.Result.Digest, recurring.Result.Digest);
        Assert.Equal(
            expected.Result.Recovery.Select(fault => fault with { Fault = 1, Occurrence = fault.Fault }),
            recurring.Result.Recovery
        );
        Assert.True(recurring.Result.RecoveryTotal!.ExtraDeliveriesMissed > 0);
    }

    [Fact]
    public async Task Without_times_it_recurs_to_the_end_and_with_too_many_the_run_warns()
    {
        var fault = new FaultSettings
        {
            At = S(1),
            Loss = 1,
            For = S(1),
            Every = S(20),
        };

        RunResult endless = (await Lab.Run(Flood(5, 3, fault))).Result;
        RunResult cutShort = (await Lab.Run(Flood(5, 3, fault with { Times = 9 }))).Result;

        Assert.Equal(5, endless.Recovery.Count);
        Assert.Empty(endless.Warnings);
        Assert.Equal(["The run ended after only 5 of fault 1's `times`."], cutShort.Warnings);
    }

    [Fact]
    public async Task Endless_churn_does_not_keep_a_stalled_run_going()
    {
        var churn = new FaultSettings
        {
            At = S(0),
            Churn = Middle,
            Mtbf = S(50),
            Mttr = S(5),
        };
        var scenario = new Scenario { Protocol = new Script(), Faults = [churn] };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(3), 1));

        Assert.Equal("progress", Assert.Single(run.Result.Violations).Check);
    }

    [Fact]
    public async Task Churn_has_exponential_times_with_its_means_and_ends_with_every_sensor_up()
    {
        var churn = new FaultSettings
        {
            At = S(0),
            Churn = new() { Fraction = 1 },
            Mtbf = S(9),
            Mttr = S(1),
            For = S(1995),
        };

        Recording run = await Lab.Run(Flood(200, 11, churn));

        List<decimal> up = [];
        List<decimal> down = [];
        Dictionary<string, decimal> since = [];
        foreach (EventRow row in run.Events.Where(row => row.Fault == 1 && row.TimeS < 1995))
        {
            (row.Event == "fault" ? up : down).Add(row.TimeS - since.GetValueOrDefault(row.Sensors[0]));
            since[row.Sensors[0]] = row.TimeS;
        }

        // About 2,000 samples each, so these are three standard errors. An exponential passes its mean 37% of the time.
        Assert.InRange(up.Average(), 8.4m, 9.6m);
        Assert.InRange(down.Average(), 0.93m, 1.07m);
        Assert.InRange(down.Count(time => time > 1) / (double)down.Count, 0.335, 0.40);
        Assert.Equal(11, run.Broadcasts[^1].Reached);
        Assert.Equal(run.Result.Digest, (await Lab.Run(Flood(200, 11, churn), threads: 3)).Result.Digest);
    }

    [Fact]
    public async Task A_sensor_that_joins_is_owed_nothing_before_and_then_boots_for_the_first_time()
    {
        var join = new FaultSettings
        {
            At = S(5),
            Join = new() { Ids = ["3"] },
            After = S(20),
        };
        var script = new Script { Boot = sensor => sensor.Record("boot", $"{sensor.BootCount}") };
        RunSetup setup = Flood(4, 3, join);

        Recording flood = await Lab.Run(setup);
        Recording boots = await Lab.Run(setup with { Scenario = setup.Scenario with { Protocol = script } });

        Assert.Equal([2, 2, 3, 3], flood.Broadcasts.Select(row => row.Reached));
        Assert.Equal((1.0, 4), (flood.Result.Broadcasts.DeliveryRatio, flood.Result.Lifetime.Served));
        EventRow boot = Assert.Single(boots.Events, row => row is { Event: "boot", Sensors: ["3"] });
        Assert.Equal((25m, "1"), (boot.TimeS, boot.Message));
    }

    [Fact]
    public async Task A_muted_sensor_receives_and_sends_control_frames_but_no_data()
    {
        var mute = new FaultSettings
        {
            At = S(15),
            Mute = Middle,
            For = S(20),
        };
        RunSetup setup = Flood(4, 3, mute);
        var pinger = new Script
        {
            Boot = sensor => sensor.SetTimer(0, S(20)),
            Timer = (sensor, _) => sensor.Transmit(new Ping(0)),
        };

        Recording flood = await Lab.Run(setup);
        Recording pings = await Lab.Run(setup with { Scenario = setup.Scenario with { Protocol = pinger } });

        Assert.Equal([3, 2, 2, 3], flood.Broadcasts.Select(row => row.Reached));
        Assert.Equal(2, flood.Result.Frames.Data.Dropped);
        Assert.Equal(1, pings.Sensors[1].ControlSent);
    }

    [Fact]
    public async Task Overlapping_mutes_are_independent()
    {
        var half = new FaultSettings
        {
            At = S(0),
            Mute = Middle,
            Share = 0.5,
        };

        Recording run = await Lab.Run(Flood(400, 3, half, half));

        Assert.InRange(run.Result.Frames.Data.Dropped, 274, 326);
    }

    [Fact]
    public void Incomplete_faults_are_refused()
    {
        FaultSettings At(FaultSettings fault) => fault with { At = S(0) };
        (FaultSettings Fault, string Key)[] cases =
        [
            (new() { Churn = Middle, Mtbf = S(1) }, "churn"),
            (new() { Join = Middle }, "join"),
            (new() { Join = Middle, For = S(1) }, "for"),
            (new() { Crash = Middle, Times = 2 }, "times"),
            (new() { Loss = 0.5, Every = S(1) }, "every"),
            (new() { Crash = Middle, Share = 0.5 }, "share"),
        ];

        foreach (var (fault, key) in cases)
        {
            var refusal = Assert.Throws<ScenarioException>(() => Flood(1, 3, At(fault)).Validated());
            Assert.StartsWith($"faults.1.{key} ", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Hunts_try_each_of_them_and_outlast_the_last_occurrence()
    {
        RunSetup[] runs = [.. Enumerable.Range(0, 60).Select(run => Hunt.SetupOfRun(Flood(1, 6), run).Validated())];
        FaultSettings[] faults = [.. runs.SelectMany(run => run.Scenario.Faults)];

        Assert.Contains(faults, fault => fault.Churn is not null);
        Assert.Contains(faults, fault => fault.Join is not null);
        Assert.Contains(faults, fault => fault.Mute is not null);
        Assert.Contains(faults, fault => fault.Every is not null);
        foreach (Scenario scenario in runs.Select(run => run.Scenario))
        {
            Assert.All(scenario.Faults.Where(fault => fault.Every is not null), fault =>
                Assert.True(
                    fault.At + (fault.Every * (fault.Times!.Value - 1)) + S(50)
                        < S(10) * scenario.Traffic.Broadcasts!.Value
                )
            );
        }
    }

    private static SimTime S(long seconds) => SimTime.FromSeconds(seconds);

    private static RunSetup Flood(int broadcasts, int sensors, params FaultSettings[] faults) =>
        Lab.Setup(
            new Scenario
            {
                Protocol = new FloodingSettings(),
                Energy = new() { Initial = 100_000 },
                Traffic = new() { Broadcasts = broadcasts },
                Faults = faults,
            },
            Lab.Line(sensors),
            range: 1
        );
}
