using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

/// <summary>How a run makes, prices and counts readings, with protocols simple enough to work out by hand.</summary>
public class CollectionTests
{
    private static readonly TrafficSettings Collect = new() { Pattern = Pattern.Collect, Broadcasts = 5 };

    /// <summary>On a line, each sensor passes readings to the one before it.</summary>
    private static readonly Script Chain = new()
    {
        Reading = Forward,
        Frame = (sensor, _, frame) => Forward(sensor, ((Carrier)frame).Reading),
    };

    [Fact]
    public async Task Readings_are_data_and_each_hop_pays_for_them()
    {
        Recording run = await Lab.Run(Line(Chain, Collect));

        ReadingMetrics readings = run.Result.Readings!;
        Assert.Equal(
            (15, 15, 1.0, 0),
            (readings.Sent, readings.Delivered, readings.DeliveryRatio, readings.Duplicates)
        );
        Assert.Equal(new Distribution(2, 2, 3, 3, 3), readings.Hops);
        Assert.Equal(new Distribution(0.002, 0.002, 0.003, 0.003, 0.003), readings.LatencyS);
        Assert.Equal((30, 30 * 44), (run.Result.Frames.Data.Sent, run.Result.Frames.Data.Bytes));

        // Sending costs 4 and receiving 1. Overhearing is free in this model.
        Assert.Equal([null, 1000 - 70, 1000 - 45, 1000 - 20], run.Sensors.Select(row => row.EnergyLeft));
        Assert.Equal([0, 5, 5, 5], run.Sensors.Select(row => row.Delivered));
        Assert.True(run.Result.Broadcasts is { Sent: 5, Complete: 5, DeliveryRatio: null });
        Assert.True(run.Result is { Lifetime.Served: 5, Violations: [], Warnings: [] });
    }

    [Fact]
    public async Task Each_origin_has_a_phase_of_its_own_and_counts_its_readings()
    {
        var log = new Script { Reading = (sensor, reading) => sensor.Record("made", $"{reading.Sequence}") };

        Recording run = await Lab.Run(Line(log, Collect));

        EventRow[] made = [.. run.Events.Where(row => row.Event == "made")];
        Assert.Equal(15, made.Length);
        Assert.All(made, row => Assert.Equal($"{(int)(row.TimeS / 10)}", row.Message));
        Assert.Equal(3, made.Select(row => (row.Sensors[0], row.TimeS % 10)).Distinct().Count());
        Assert.Equal(3, made.Select(row => row.TimeS % 10).Distinct().Count());
    }

    [Fact]
    public async Task Poisson_readings_have_the_same_rate_and_any_split_gives_one_result()
    {
        RunSetup setup = Line(Chain, Collect with { Arrivals = Arrivals.Poisson, Broadcasts = 1000 }, battery: 100_000);

        Recording run = await Lab.Run(setup);
        RunResult split = (await Lab.Run(setup, threads: 3)).Result;

        // Three standard errors. An interval has none of three origins' readings with probability e^-3.
        Assert.InRange(run.Result.Readings!.Delivered, 2836, 3164);
        Assert.InRange(run.Broadcasts.Count(row => row.Alive == 1), 29, 71);
        Assert.Equal((run.Result.Digest, run.Result.Readings), (split.Digest, split.Readings));
    }

    [Fact]
    public async Task Duplicates_late_readings_and_resent_frames_add_nothing()
    {
        var twice = new Script
        {
            Reading = Forward,
            Frame = Chain.Frame,
            SendCompleted = (sensor, result) =>
            {
                if (result.Id.Number == 1)
                    sensor.Send(result.Frame, result.Destination);
            },
        };
        TrafficSettings second = Collect with { Origins = new() { Ids = ["2"] } };

        RunResult repeated = (await Lab.Run(Line(twice, second))).Result;
        RunResult late = (await Lab.Run(Line(Chain, Collect with { Deadline = SimTime.FromMilliseconds(2) }))).Result;

        Assert.True(repeated.Readings is { Delivered: 5, Duplicates: 1, Hops.Max: 1 });
        Assert.True(late is { Readings: { Sent: 15, Delivered: 10 }, Broadcasts.Complete: 0, Lifetime.Served: 0 });
        Assert.Contains(late.Warnings, warning => warning.StartsWith("5 copies", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_sensor_that_is_down_makes_no_readings_and_its_fault_is_charged_with_those_behind_it()
    {
        var crash = new FaultSettings
        {
            At = S(20),
            Crash = new() { Ids = ["3"] },
            For = S(20),
        };

        Recording run = await Lab.RunWithTwin(Line(Chain, Collect, faults: crash));

        Assert.True(run.Result is { Readings: { Sent: 13, Delivered: 11 }, Lifetime.Served: 3 });
        Assert.Equal([0, 0, 0, 2], run.Sensors.Select(row => row.Missed));
        RecoveryMetrics recovery = Assert.Single(run.Result.Recovery);
        Assert.True(recovery is { ExtraDeliveriesMissed: 2, DeliveriesMissed: 2, SensorsCutOff: 1 });
        Assert.InRange(recovery.RecoveredAtS!.Value, 40, 50.01m);
    }

    [Fact]
    public async Task The_checks_find_lost_readings_and_a_protocol_that_collects_nothing()
    {
        var lazy = new Script
        {
            Reading = Forward,
            Frame = (sensor, sender, frame) =>
            {
                if (sensor.IsSource)
                    Chain.Frame!(sensor, sender, frame);
            },
        };
        RunSetup setup = Line(lazy, Collect);

        RunResult lossy = (
            await Lab.Run(setup with { Scenario = setup.Scenario with { Checks = new() { Delivery = 1 } } })
        ).Result;
        RunResult silent = (await Lab.Run(Line(new Script(), Collect with { Broadcasts = null }))).Result;

        Assert.Equal(5, lossy.Violations.Count);
        Assert.All(lossy.Violations, violation => Assert.Equal(["3", "4"], violation.Sensors));
        Assert.Equal("progress", Assert.Single(silent.Violations).Check);
    }

    [Fact]
    public async Task Lifetimes_count_intervals()
    {
        RunResult result = (await Lab.Run(Line(Chain, Collect with { Broadcasts = null }, battery: 144))).Result;

        // The sensor next to the source spends 14 an interval, and cannot relay with the 4 that ten leave.
        Assert.Equal(new Lifetime(Served: 10, FirstDeath: null, Partition: 10), result.Lifetime);
    }

    [Fact]
    public async Task Only_the_source_may_deliver_and_a_frame_holds_one_reading()
    {
        var forger = new Script { Reading = (sensor, reading) => sensor.Deliver(reading) };
        var packer = new Script { Reading = (sensor, reading) => sensor.Transmit(new Pair(reading, reading)) };

        Assert.Contains("Only the source", await Failure(forger), StringComparison.Ordinal);
        Assert.Contains("may carry one reading", await Failure(packer), StringComparison.Ordinal);

        static async Task<string> Failure(Script script) =>
            (await Lab.Run(Line(script, Collect))).Result.Violations[0].Message;
    }

    [Fact]
    public async Task Many_origins_make_no_more_horizons_than_one_source()
    {
        var scenario = new Scenario { Protocol = new Script(), Traffic = Collect };
        RunSetup collecting = Lab.Setup(scenario) with { KeepsTimeline = true };
        RunSetup broadcasting = Lab.Setup(scenario with { Traffic = new() { Broadcasts = 5 } }) with
        {
            KeepsTimeline = true,
        };

        Recording readings = await Lab.Run(collecting);

        Assert.Equal(5 * 299, readings.Result.Readings!.Sent);
        Assert.Equal((await Lab.Run(broadcasting)).Timeline!.Horizons, readings.Timeline!.Horizons);
    }

    [Theory]
    [InlineData(Mac.Lpl, false)]
    [InlineData(Mac.Csma, true)]
    public async Task Ctp_keeps_up_under_lpl_and_among_moving_sensors(Mac mac, bool moves)
    {
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named("ctp"),
            Topology = new() { Nodes = 60, Range = 50 },
            Radio = new() { Mac = mac },
            Mobility = moves ? new() { Speed = 1 } : null,
            Energy = new() { Initial = 1_000_000 },
            Traffic = Collect with { Interval = S(60), Broadcasts = 10 },
        };

        Assert.InRange((await Lab.Run(Lab.Setup(scenario))).Result.Readings!.DeliveryRatio!.Value, 0.99, 1);
    }

    [Fact]
    public async Task A_tree_is_rebuilt_even_after_an_election_that_some_sensors_never_finished()
    {
        // The delay makes the source settle an election alone. Sensor 4 then loses one of its two ways.
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named("balanced"),
            Energy = new() { Initial = 100_000 },
            Traffic = Collect with { Broadcasts = 20 },
            Checks = new() { Delivery = 1 },
        };
        Position[] square = [new(0, 0), new(1, 0), new(0, 1), new(1, 1)];
        var delay = new FaultSettings
        {
            At = S(20),
            Delay = SimTime.FromMilliseconds(236),
            For = S(12),
        };
        foreach (string parent in (string[])["2", "3"])
        {
            var crash = new FaultSettings
            {
                At = S(50),
                Crash = new() { Ids = [parent] },
            };

            RunResult result = (
                await Lab.Run(Lab.Setup(scenario with { Faults = [delay, crash] }, square, 1.1))
            ).Result;

            Assert.True(result is { Violations: [], Judged.Broadcasts: 11 }, parent);
        }
    }

    private static void Forward(Sensor sensor, Reading reading)
    {
        if (sensor.IsSource)
            sensor.Deliver(reading);
        else
            sensor.Send(new Carrier(reading), new SensorId(sensor.Id.Index - 1));
    }

    private static SimTime S(long seconds) => SimTime.FromSeconds(seconds);

    private static RunSetup Line(
        Script script,
        TrafficSettings traffic,
        int battery = 1000,
        params FaultSettings[] faults
    ) =>
        Lab.Setup(
            new Scenario
            {
                Protocol = script,
                Traffic = traffic,
                Energy = new() { Initial = battery },
                Faults = faults,
            },
            Lab.Line(4),
            range: 1
        );

    private sealed record Carrier(Reading Reading) : Frame;

    private sealed record Pair(Reading First, Reading Second) : Frame;
}
