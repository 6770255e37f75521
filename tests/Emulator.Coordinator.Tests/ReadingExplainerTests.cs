using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

/// <summary>What <c>wsnemu why</c> says of readings, on a line of four with the source "1" at one end.</summary>
public class ReadingExplainerTests
{
    private static readonly Targets Second = new() { Ids = ["2"] };

    public static TheoryData<string, string, string[], int?> Cases =>
        new()
        {
            { "crash", "Unreachable", ["2"], 1 },
            { "cut", "Unreachable", ["3", "2"], 1 },
            { "mute", "Dropped", ["2"], 1 },
            { "loss", "Lost", ["4", "3"], 1 },
            { "delay", "Late", ["1"], null },
            { "join", "Down", ["4"], 1 },
            { "silent", "NeverSent", ["4"], null },
            { "hoards", "NotForwarded", ["3"], null },
            { "ignores", "Ignored", ["1"], null },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task It_names_the_last_sensor_that_had_the_reading(
        string name,
        string cause,
        string[] sensors,
        int? fault
    )
    {
        FaultSettings? injected = name switch
        {
            "crash" => new() { Crash = Second },
            "cut" => new()
            {
                Cut =
                [
                    ["2", "3"],
                ],
            },
            "mute" => new() { Mute = Second },
            "loss" => new() { Loss = 1 },
            "delay" => new() { Delay = SimTime.FromSeconds(20) },
            "join" => new()
            {
                Join = new() { Ids = ["4"] },
                After = SimTime.FromSeconds(25),
            },
            _ => null,
        };
        int? idle = name switch
        {
            "silent" => 3,
            "hoards" => 2,
            "ignores" => 0,
            _ => null,
        };

        Explanation answer = await Explain(Chain(idle), injected is null ? [] : [injected with { At = SimTime.Zero }]);

        Assert.Equal((false, cause, fault), (answer.Delivered, $"{answer.Cause}", answer.Fault));
        Assert.Equal(sensors, answer.Sensors);
    }

    [Fact]
    public async Task It_gives_the_way_of_a_reading_that_arrived()
    {
        Explanation answer = await Explain(Chain(idle: null), []);

        Assert.True(answer.Delivered);
        Assert.Equal(["4", "3", "2", "1"], answer.Chain.Select(link => link.Sensor));
        Assert.Equal(0.003m, answer.TimeS - answer.Chain[0].HadS);
    }

    [Fact]
    public async Task A_second_copy_that_joins_the_path_of_the_first_is_no_loop()
    {
        // Sensor 4 sends its reading to 2, which keeps it, and a second later by way of 3.
        Reading? made = null;
        var script = new Script
        {
            Reading = (sensor, reading) =>
            {
                if (sensor.Id.Index != 3)
                    return;
                made = reading;
                sensor.Send(new Carrier(reading), new SensorId(1));
                sensor.SetTimer(0, S(1));
            },
            Timer = (sensor, _) => sensor.Send(new Carrier(made!), new SensorId(2)),
            Frame = (sensor, _, frame) =>
            {
                if (sensor.Id.Index == 2)
                    sensor.Send(frame, new SensorId(1));
            },
        };

        Explanation answer = await Explain(script, [], range: 2);

        Assert.Equal(MissCause.NotForwarded, answer.Cause);
        Assert.Equal(["2"], answer.Sensors);
    }

    [Theory]
    [InlineData("ctp")]
    [InlineData("mebs")]
    public async Task Every_missed_reading_gets_one_cause_on_any_split(string protocol)
    {
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named(protocol),
            Topology = new()
            {
                Nodes = 30,
                Width = 120,
                Height = 120,
            },
            Radio = new() { Mac = Mac.Csma, Loss = 0.2 },
            Energy = new() { Initial = 100_000 },
            Traffic = new()
            {
                Pattern = Pattern.Collect,
                Arrivals = Arrivals.Poisson,
                Broadcasts = 12,
            },
            Faults =
            [
                new()
                {
                    At = SimTime.Zero,
                    Churn = new() { Fraction = 0.5m },
                    Mtbf = S(30),
                    Mttr = S(10),
                },
                new()
                {
                    At = S(60),
                    Mute = new() { Fraction = 0.3m },
                    For = S(30),
                },
            ],
        };
        RunSetup setup = Lab.Setup(scenario) with { Explains = 0 };

        Recording run = await Lab.Run(setup);
        Recording split = await Lab.Run(setup, threads: 3);

        Explanation[] misses = Misses(run);
        Assert.NotEmpty(misses);
        Assert.Equal(
            run.Result.Readings!.Sent - run.Result.Readings.Delivered,
            misses.Count(miss => miss.Cause is not null)
        );
        Assert.Equal(misses.SelectMany(miss => miss.Lines), Misses(split).SelectMany(miss => miss.Lines));

        static Explanation[] Misses(Recording run) =>
            [.. run.Readings.SelectMany(each => each.Missed.Select(each.Explain))];
    }

    [Fact]
    public async Task A_broadcast_is_followed_from_its_own_origin_at_its_own_time()
    {
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named("flooding"),
            Traffic = new()
            {
                Origins = new() { Ids = ["4"] },
                Arrivals = Arrivals.Poisson,
                Broadcasts = 3,
            },
            Faults = [new() { At = SimTime.Zero, Mute = Second }],
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(4), 1) with { Explains = 2 });

        Explanation answer = new Explainer(Assert.Single(run.Histories)).Explain(sensor: 0);
        Assert.Equal((MissCause.Dropped, 1), (answer.Cause, answer.Fault));
        Assert.Equal(["4", "3", "2", "1"], answer.Chain.Select(link => link.Sensor));
        Assert.Equal(run.Broadcasts[1].Time.Seconds + 0.002m, answer.TimeS);
    }

    private static SimTime S(long seconds) => SimTime.FromSeconds(seconds);

    private static async Task<Explanation> Explain(Script script, FaultSettings[] faults, double range = 1)
    {
        var traffic = new TrafficSettings { Pattern = Pattern.Collect, Broadcasts = 6 };
        RunSetup setup = Lab.Setup(
            new Scenario
            {
                Protocol = script,
                Traffic = traffic,
                Faults = faults,
            },
            Lab.Line(4),
            range
        );
        return Assert.Single((await Lab.Run(setup with { Explains = 1 })).Readings).Explain(origin: 3);
    }

    /// <summary>Each sensor but the idle one passes readings to the one before it.</summary>
    private static Script Chain(int? idle)
    {
        return new Script
        {
            Reading = Forward,
            Frame = (sensor, _, frame) => Forward(sensor, ((Carrier)frame).Reading),
        };

        void Forward(Sensor sensor, Reading reading)
        {
            if (sensor.Id.Index == idle)
                return;
            if (sensor.IsSource)
                sensor.Deliver(reading);
            else
                sensor.Send(new Carrier(reading), new SensorId(sensor.Id.Index - 1));
        }
    }

    private sealed record Carrier(Reading Reading) : Frame;
}
