using System.Globalization;
using Emulator.Coordinator;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Host.Tests;

public class ExperimentTests : Workspace
{
    private static readonly Scenario Short = new()
    {
        Topology = new() { Range = 1 },
        Traffic = new() { Broadcasts = 3 },
    };
    private static readonly (string, double, double, double)[] Line = [("a", 0, 0, 0), ("b", 1, 0, 0), ("c", 2, 0, 0)];

    [Fact]
    public async Task A_run_from_code_writes_what_the_command_writes_on_any_threads_and_in_any_culture()
    {
        Write(
            "s.yaml",
            """
            seed: -7
            topology: {nodes: 40, width: 90.5, height: 90}
            radio: {loss: 0.05}
            protocol: {name: mebs, threshold: 0.5, reorder: degree}
            traffic: {broadcasts: 8}
            faults: [{at: 25s, crash: {relays: 1}, for: 20s}]
            """
        );
        var scenario = new Scenario
        {
            Seed = -7,
            Topology = new()
            {
                Nodes = 40,
                Width = 90.5,
                Height = 90,
            },
            Radio = new() { Loss = 0.05 },
            Protocol = BuiltInProtocol.Named("mebs", ("threshold", 0.5), ("reorder", "degree")),
            Traffic = new() { Broadcasts = 8 },
            Faults =
            [
                new()
                {
                    At = SimTime.FromSeconds(25),
                    Crash = new() { Relays = 1 },
                    For = SimTime.FromSeconds(20),
                },
            ],
        };
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" },
        };

        Outcome[] outcomes = await Task.WhenAll(
            new Experiment(scenario).RunAsync(),
            new Experiment(scenario) { Threads = 3 }.RunAsync()
        );

        string expected = (await Wsnemu("run s.yaml --json")).Output.Split("\"execution\"")[0];
        Assert.All(outcomes, outcome => Assert.Equal(expected, outcome.Json.Split("\"execution\"")[0]));
        Assert.Equal([1, 3], outcomes.Select(outcome => outcome.Figure("execution.threads")));
    }

    [Fact]
    public async Task Figures_are_found_by_their_dotted_names()
    {
        Outcome outcome = await new Experiment(Short with { Protocol = BuiltInProtocol.Named("flooding") })
        {
            Sensors = Line,
        }.RunAsync();

        Assert.Equal(
            [2, 9, null, null, 0],
            (
                (string[])
                    ["topology.links", "frames.data.sent", "lifetime.partition", "backbone.builds", "counters.none"]
            ).Select(outcome.Figure)
        );
        Assert.Contains(
            "first_death",
            Assert.Throws<ArgumentException>(() => outcome.Figure("lifetime.partion")).Message
        );
        Assert.Throws<ArgumentException>(() => outcome.Figure("digest"));
    }

    [Fact]
    public async Task A_protocol_of_ones_own_that_throws_is_a_violation()
    {
        Outcome outcome = await new Experiment(
            Short with
            {
                Protocol = new CallerSettings(() => throw new InvalidOperationException("No route.")),
            }
        )
        {
            Sensors = Line,
        }.RunAsync();

        Assert.Contains("No route.", Assert.Single(outcome.Violations));
    }

    [Fact]
    public async Task A_cancelled_run_gives_no_result()
    {
        using var stop = new CancellationTokenSource();
        var endless = Short with
        {
            Protocol = new CallerSettings(stop.Cancel),
            Traffic = new(),
            Checks = new() { Progress = false },
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            new Experiment(endless) { Sensors = Line }.RunAsync(stop.Token)
        );
    }

    [Fact]
    public async Task What_cannot_run_is_refused_with_its_key()
    {
        await Refused("radio.loss", Short with { Radio = new() { Loss = double.NaN } }, Line);
        await Refused("topology.range", new Scenario(), Line);
        await Refused("topology", Short, [.. Line, Line[0]]);
        await Refused("topology", Short, [("a", double.NaN, 0, 0)]);
        await Refused("topology", Short, []);
        await Refused(
            "protocol.relays",
            Short with
            {
                Protocol = BuiltInProtocol.Named("static", ("relays", (string[])["z"])),
            },
            Line
        );
        await Refused(
            "protocol.threshold",
            Short with
            {
                Protocol = BuiltInProtocol.Named("mebs", ("threshold", 2)),
            },
            Line
        );
        Assert.Equal("protocol.name", Assert.Throws<ScenarioException>(() => BuiltInProtocol.Named("olsr")).Key);
        Assert.All([("treshold", 0.5), ("threshold", "half"), ("reorder", 1)], ((string Key, object Value) setting) =>
            Assert.Equal(
                $"protocol.{setting.Key}",
                Assert.Throws<ScenarioException>(() => BuiltInProtocol.Named("mebs", setting)).Key
            )
        );

        static async Task Refused(string key, Scenario scenario, (string, double, double, double)[] sensors) =>
            Assert.Equal(
                key,
                (
                    await Assert.ThrowsAsync<ScenarioException>(() =>
                        new Experiment(scenario) { Sensors = sensors }.RunAsync()
                    )
                ).Key
            );
    }

    [Protocol("caller", "Calls the test when a broadcast starts.")]
    private sealed record CallerSettings(Action Call) : ProtocolSettings
    {
        public override Protocol CreateProtocol(Sensor sensor) => new Caller(sensor, Call);
    }

    private sealed class Caller(Sensor sensor, Action call) : Protocol(sensor)
    {
        public override void OnOriginate(Broadcast broadcast) => call();

        public override void OnFrame(SensorId sender, Frame frame) =>
            throw new InvalidOperationException("Nobody transmits.");
    }
}
