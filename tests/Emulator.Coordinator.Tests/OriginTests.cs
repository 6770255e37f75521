using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

/// <summary>Broadcasts under <c>traffic.origins</c> and <c>traffic.arrivals</c>.</summary>
public class OriginTests
{
    private static readonly Scenario Flooding = new()
    {
        Protocol = BuiltInProtocol.Named("flooding"),
        Energy = new() { Initial = 100_000 },
        Checks = new() { Delivery = 1 },
    };

    [Fact]
    public async Task The_source_is_a_receiver_and_the_origin_is_not()
    {
        Recording run = await Lab.Run(
            Line(
                new()
                {
                    Origins = new() { Ids = ["4"] },
                    Broadcasts = 2,
                }
            )
        );

        Assert.All(run.Broadcasts, row =>
            Assert.Equal((3, 4, 4, 4L), (row.Origin, row.Alive, row.Reached, row.Transmissions))
        );
        Assert.Equal([2, 2, 2, 0], run.Sensors.Select(row => row.Delivered));
        Assert.All(run.Sensors, row => Assert.Equal(0, row.Missed));
        Assert.Equal((3.0, 0.003), (run.Result.Broadcasts.Hops.Max, run.Result.Broadcasts.MeanLatencyS));
        Assert.Empty(run.Result.Warnings);
    }

    [Fact]
    public async Task Origins_are_drawn_evenly_and_never_while_they_are_down()
    {
        var crash = new FaultSettings
        {
            At = S(2005),
            Crash = new() { Ids = ["4"] },
        };
        var traffic = new TrafficSettings { Origins = Origins.All, Broadcasts = 400 };

        Recording whole = await Lab.Run(Line(traffic));
        Recording crashed = await Lab.Run(Line(traffic, crash));

        Assert.All(whole.Broadcasts.CountBy(row => row.Origin!.Value), each => Assert.InRange(each.Value, 74, 126));
        Assert.DoesNotContain(crashed.Broadcasts.Skip(200), row => row.Origin == 3);
        Assert.All(whole.Broadcasts.Zip(crashed.Broadcasts), pair =>
            Assert.True(pair.First.Origin == 3 || pair.First.Origin == pair.Second.Origin)
        );
        Assert.Equal(400, crashed.Result.Broadcasts.Complete);
    }

    [Fact]
    public async Task An_origin_that_is_cut_off_is_owed_only_its_own_side()
    {
        var crash = new FaultSettings
        {
            At = S(0),
            Crash = new() { Ids = ["2"] },
        };

        Recording run = await Lab.Run(
            Line(
                new()
                {
                    Origins = new() { Ids = ["4"] },
                    Broadcasts = 8,
                },
                crash
            )
        );

        Assert.True(run.Result is { Violations: [], Judged.Broadcasts: 4, Broadcasts.DeliveryRatio: 0.5 });
    }

    [Fact]
    public async Task Traffic_stops_when_no_origin_can_send()
    {
        Scenario scenario = Flooding with { Traffic = new() { Origins = new() { Ids = ["3"] } } };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(3), 1, [1, 1000, 23]))).Result;

        // A broadcast costs its origin 4 to send, and hearing it again is free.
        Assert.True(result is { Ended: Ending.Partition, Broadcasts.Sent: 5, Violations: [] });
        Assert.Contains("no origin has the energy", result.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Poisson_gaps_are_exponential_and_stop_at_the_time_limit()
    {
        RunSetup setup = Line(
            new()
            {
                Arrivals = Arrivals.Poisson,
                Origins = Origins.All,
                MaxTime = S(20_000),
            }
        );

        Recording run = await Lab.Run(setup);

        SimTime[] times = [.. run.Broadcasts.Select(row => row.Time)];
        decimal[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => (later - earlier).Seconds)];
        Assert.InRange(gaps.Average(), 9.3m, 10.7m);
        Assert.InRange(gaps.Count(gap => gap > 10) / (double)gaps.Length, 0.335, 0.40);
        Assert.Equal(times.Length, new InjectionSchedule(setup.Scenario).CountUpTo(S(20_000)));
        Assert.Equal((Ending.MaxTime, times.Length), (run.Result.Ended, run.Result.Broadcasts.Complete));
        Assert.Equal(run.Result.Digest, (await Lab.Run(setup, threads: 3)).Result.Digest);
    }

    [Theory]
    [InlineData("mebs")]
    [InlineData("balanced")]
    public async Task A_backbone_is_rebuilt_for_every_origin_until_the_network_is_partitioned(string name)
    {
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named(name, ("threshold", 0.8)),
            Topology = new()
            {
                Nodes = 60,
                Width = 100,
                Height = 100,
            },
            Energy = new() { Initial = 300 },
            Traffic = new() { Origins = Origins.All },
        };

        RunResult[] runs = await Lab.ForEachSeed(scenario, 4, async setup => (await Lab.Run(setup)).Result);

        Assert.All(runs, run =>
        {
            Assert.True(run is { Ended: Ending.Partition, Violations: [], Backbone.Builds: > 3 });
            Assert.Equal(run.Broadcasts.Sent, run.Broadcasts.Complete);
        });
        Assert.True(runs.Average(run => run.Lifetime.Served) > 1.2 * 300 / 5);
    }

    [Fact]
    public async Task On_a_lossy_radio_a_backbone_comes_into_use_though_the_source_never_sends()
    {
        var scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named("mebs", ("reliable", true)),
            Topology = new()
            {
                Nodes = 60,
                Width = 100,
                Height = 100,
            },
            Radio = new() { Mac = Mac.Csma, Loss = 0.1 },
            Traffic = new()
            {
                Origins = new() { Fraction = 0.5m },
                Broadcasts = 60,
            },
        };

        RunResult result = (await Lab.Run(Lab.Setup(scenario))).Result;

        Assert.True(
            result.Broadcasts is { DeliveryRatio: > 0.99, SavedRebroadcastRatio: > 0.5 },
            $"{result.Broadcasts}"
        );
    }

    [Fact]
    public async Task A_source_whose_relays_have_crashed_gets_broadcasts_again()
    {
        // A ring of six, in which the crash of either of the source's neighbours leaves the other way round.
        Position[] ring =
        [
            .. Enumerable.Range(0, 6).Select(i => new Position(Math.Cos(i * Math.PI / 3), Math.Sin(i * Math.PI / 3))),
        ];
        foreach (string neighbour in (string[])["2", "6"])
        {
            Scenario scenario = Flooding with
            {
                Protocol = BuiltInProtocol.Named("mebs"),
                Traffic = new()
                {
                    Origins = new() { Ids = ["4"] },
                    Broadcasts = 20,
                },
                Faults =
                [
                    new()
                    {
                        At = S(35),
                        Crash = new() { Ids = [neighbour] },
                    },
                ],
            };

            RunResult result = (await Lab.Run(Lab.Setup(scenario, ring, 1.1))).Result;

            Assert.True(result is { Violations: [], Judged.Broadcasts: > 10 }, neighbour);
        }
    }

    [Fact]
    public async Task A_source_that_has_never_had_a_broadcast_gets_a_relay_for_an_origin_that_joined()
    {
        Scenario scenario = Flooding with
        {
            Protocol = BuiltInProtocol.Named("mebs"),
            Traffic = new()
            {
                Origins = new() { Ids = ["3"] },
                Broadcasts = 10,
            },
            Faults =
            [
                new()
                {
                    At = S(0),
                    Join = new() { Ids = ["3"] },
                    After = SimTime.FromMilliseconds(5),
                },
            ],
        };

        RunResult result = (await Lab.Run(Lab.Setup(scenario, Lab.Line(3), 1))).Result;

        Assert.True(result is { Violations: [], Judged.Broadcasts: 5 });
    }

    [Fact]
    public void Traffic_that_cannot_be_served_is_refused()
    {
        var collect = new TrafficSettings { Pattern = Pattern.Collect };
        (string Protocol, TrafficSettings Traffic, string Message)[] cases =
        [
            ("flooding", collect, "traffic.pattern is `collect`, but"),
            ("ctp", new(), "protocol.name is ctp"),
            ("ctp", collect with { Origins = Origins.Source }, "traffic.origins is `source`"),
            (
                "ctp",
                collect with
                {
                    Origins = new() { Ids = ["1"] },
                },
                "traffic.origins names \"1\", which is the source"
            ),
            ("mpl", new() { Origins = new() { Ids = ["9"] } }, "traffic.origins names \"9\", but"),
            ("mpl", new() { Origins = new() { Ids = [] } }, "traffic.origins must be"),
            ("mpl", new() { Origins = new() { Fraction = 0.01m } }, "traffic.origins comes to none"),
        ];

        foreach (var (protocol, traffic, message) in cases)
        {
            var scenario = new Scenario { Protocol = BuiltInProtocol.Named(protocol), Traffic = traffic };
            var refusal = Assert.Throws<ScenarioException>(() => Lab.Setup(scenario, Lab.Line(4), 1).Validated());
            Assert.StartsWith(message, refusal.Message, StringComparison.Ordinal);
        }

        var sourceOnly = new ProtocolAttribute("own", "") { Serves = TrafficPattern.SourceBroadcast };
        TrafficContract.Check(sourceOnly, TrafficPattern.SourceBroadcast);
        Assert.Throws<ScenarioException>(() => TrafficContract.Check(sourceOnly, TrafficPattern.Broadcast));
    }

    private static SimTime S(long seconds) => SimTime.FromSeconds(seconds);

    private static RunSetup Line(TrafficSettings traffic, params FaultSettings[] faults) =>
        Lab.Setup(Flooding with { Traffic = traffic, Faults = faults }, Lab.Line(4), range: 1);
}
