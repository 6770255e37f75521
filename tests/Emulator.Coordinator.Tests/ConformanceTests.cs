using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;

namespace Emulator.Coordinator.Tests;

/// <summary>
/// The requirements that every protocol in the catalog must meet. A new protocol is tested as soon as it exists.
/// </summary>
public class ConformanceTests
{
    private const int Networks = 200;

    /// <summary>These protocols do not guarantee that a broadcast reaches everyone in time.</summary>
    private static readonly string[] BestEffort = ["gossip", "counter", "trickle"];

    public static TheoryData<string> All => [.. NamesServing(TrafficPattern.Broadcast)];

    public static TheoryData<string> Collecting => [.. NamesServing(TrafficPattern.Collect)];

    public static IEnumerable<object[]> EveryPattern =>
        from pattern in Enum.GetValues<TrafficPattern>()
        from name in NamesServing(pattern)
        select new object[] { name, pattern };

    public static TheoryData<string> Ranked =>
        [.. ProtocolCatalog.BuiltIn.Keys.Where(name => Settings(name) is RankedSettings)];

    [Theory]
    [MemberData(nameof(All))]
    public async Task On_a_perfect_radio_it_keeps_its_promises_on_any_split(string name)
    {
        for (int i = 0; i < Networks; i++)
        {
            ProtocolSettings protocol = Settings(name) is RankedSettings ranked
                ? ranked with
                {
                    Priority = (Priority)(i / 10 % 4),
                }
                : Settings(name);
            RunSetup setup = Network(
                i,
                new Scenario
                {
                    Seed = i,
                    Protocol = protocol,
                    Traffic = new() { Broadcasts = 2 },
                }
            );

            RunResult result = (await Lab.Run(setup)).Result;

            Assert.True(result.Violations.Count == 0, $"network {i}: {string.Join(' ', result.Violations)}");

            // With the RFC's k = 1, Trickle can silence both ends of the only link between two clusters.
            bool mayMiss = BestEffort.Contains(name) || (name, i) is ("mpl", 182);
            Assert.True(mayMiss || result.Broadcasts.Complete == 2, $"network {i}");
            Assert.Equal(result.Backbone is null ? 0 : 1, result.Judged.Backbones);
            Assert.DoesNotContain("election_retries", result.Counters.Keys);
            if (i % 19 == 0)
                Assert.Equal(result.Digest, (await Lab.Run(setup, threads: 2 + (i % 2))).Result.Digest);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task On_a_perfect_radio_it_serves_any_origin_for_its_relays_and_one_more_frame(string name)
    {
        for (int i = 0; i < Networks; i++)
        {
            var traffic = new TrafficSettings { Origins = Origins.All, Broadcasts = 6 };
            RunSetup setup = Network(
                i,
                new Scenario
                {
                    Seed = i,
                    Protocol = Settings(name),
                    Traffic = traffic,
                }
            );

            Recording run = await Lab.Run(setup);

            Assert.True(run.Result.Violations.Count == 0, $"network {i}");
            Assert.True(BestEffort.Contains(name) || run.Result.Broadcasts.Complete == 6, $"network {i}");
            if (run.Result.Backbone is { } backbone)
                Assert.All(run.Broadcasts, row => Assert.InRange(row.Transmissions, 1, backbone.First.Count + 1));
            if (i % 19 == 0)
                Assert.Equal(run.Result.Digest, (await Lab.Run(setup, threads: 2 + (i % 2))).Result.Digest);
        }
    }

    [Theory]
    [MemberData(nameof(Collecting))]
    public async Task On_a_perfect_radio_it_collects_every_reading_once(string name)
    {
        for (int i = 0; i < Networks; i++)
        {
            var traffic = new TrafficSettings { Pattern = Pattern.Collect, Broadcasts = 2 };
            RunSetup setup = Network(
                i,
                new Scenario
                {
                    Seed = i,
                    Protocol = Settings(name),
                    Traffic = traffic,
                }
            );

            RunResult result = (await Lab.Run(setup)).Result;

            Assert.True(result is { Violations: [], Readings: { DeliveryRatio: 1, Duplicates: 0 } }, $"network {i}");
            Assert.Equal(result.Frames.Data.Sent, Math.Round(result.Readings.Hops.Mean!.Value * result.Readings.Sent));
            if (i % 19 == 0)
                Assert.Equal(result.Digest, (await Lab.Run(setup, threads: 2 + (i % 2))).Result.Digest);
        }
    }

    [Theory]
    [MemberData(nameof(EveryPattern))]
    public async Task Under_faults_it_ends_without_throwing_and_with_one_digest(string name, TrafficPattern pattern)
    {
        for (int i = 0; i < 3; i++)
        {
            var scenario = new Scenario
            {
                Seed = i,
                Protocol = Settings(name),
                Topology = new()
                {
                    Nodes = 30,
                    Width = 100,
                    Height = 100,
                    RangeSd = i % 2 * 4,
                },
                Radio = new()
                {
                    Mac = (Mac)(i % 3),
                    Loss = 0.1,
                    Jitter = SimTime.FromMilliseconds(i % 3 == 0 ? 2 : 0),
                },
                Energy = new() { Initial = pattern == TrafficPattern.Collect ? 600 : 60 },
                Traffic = new()
                {
                    Pattern = pattern == TrafficPattern.Collect ? Pattern.Collect : Pattern.Broadcast,
                    Origins = pattern == TrafficPattern.SourceBroadcast ? Origins.Source : Origins.All,
                    Arrivals =
                        pattern != TrafficPattern.SourceBroadcast && i > 0 ? Arrivals.Poisson : Arrivals.Periodic,
                    Broadcasts = 16,
                },
                Faults =
                [
                    new()
                    {
                        At = SimTime.FromMilliseconds(4 + (5 * i)),
                        Crash = new() { Fraction = 0.2m },
                        For = Seconds(12),
                    },
                    new()
                    {
                        At = Seconds(25),
                        Split = new() { X = 50 },
                        For = Seconds(30),
                    },
                    new()
                    {
                        At = Seconds(45),
                        Duplicate = 0.5,
                        For = Seconds(40),
                    },
                    new()
                    {
                        At = Seconds(60),
                        Crash = new() { Ids = ["1"] },
                        For = Seconds(5),
                    },
                    new()
                    {
                        At = Seconds(64),
                        Delay = SimTime.FromMilliseconds(40),
                        For = Seconds(20),
                    },
                    new()
                    {
                        At = Seconds(90),
                        Clock = new() { Fraction = 0.5m },
                        Drift = 0.05m,
                    },
                ],
            };

            RunResult result = (await Lab.Run(Lab.Setup(scenario))).Result;

            Assert.DoesNotContain(result.Violations, violation => violation.Check == "protocol");
            Assert.True(result.Ended is Ending.Broadcasts or Ending.Partition);
            Assert.True((result.Readings?.DeliveryRatio ?? result.Broadcasts.DeliveryRatio) > 0);
            Assert.Equal(result.Digest, (await Lab.Run(Lab.Setup(scenario), threads: 3)).Result.Digest);
        }
    }

    [Theory]
    [MemberData(nameof(Ranked))]
    public async Task Ranked_by_energy_it_rebuilds_validly_until_the_network_is_partitioned_and_serves_for_longer(
        string name
    )
    {
        var protocol = (RankedSettings)Settings(name) with { Priority = Priority.Energy, Threshold = 0.8m };
        var scenario = new Scenario
        {
            Protocol = protocol,
            Topology = new()
            {
                Nodes = 60,
                Width = 100,
                Height = 100,
            },
            Energy = new() { Initial = 200 },
        };

        RunResult[] runs = await Lab.ForEachSeed(scenario, 4, async setup => (await Lab.Run(setup)).Result);

        Assert.All(runs, run =>
            Assert.True(
                run is { Ended: Ending.Partition, Violations: [], Judged.Backbones: > 3 }
                    && run.Broadcasts.Complete == run.Broadcasts.Sent
            )
        );

        // MPR must cover every sensor two hops away, so some relay is indispensable whatever its energy.
        Assert.Equal(name != "mpr", runs.Average(run => run.Lifetime.Served) > 1.2 * 200 / 5);
    }

    [Theory]
    [MemberData(nameof(Ranked))]
    public async Task It_repairs_its_backbone_after_relays_crash(string name)
    {
        var scenario = new Scenario
        {
            Protocol = Settings(name),
            Topology = new()
            {
                Nodes = 30,
                Width = 100,
                Height = 100,
            },
            Traffic = new() { Broadcasts = 10 },
            Checks = new() { Delivery = 1 },
            Faults =
            [
                new()
                {
                    At = Seconds(25),
                    Crash = new() { Relays = 3 },
                },
            ],
        };

        RunResult[] runs = await Lab.ForEachSeed(scenario, 25, async setup => (await Lab.Run(setup)).Result);

        Assert.All(runs, run => Assert.Empty(run.Violations));
        Assert.Contains(runs, run => run.Backbone!.Repairs > 0);
        Assert.All(runs, run => Assert.Equal(1, run.Backbone!.Elections));
    }

    private static IEnumerable<string> NamesServing(TrafficPattern pattern) =>
        from protocol in ProtocolCatalog.BuiltIn
        let declared = ProtocolCatalog.DescribeRecord(protocol.Value)
        where declared.Serves.HasFlag(pattern) && !declared.NeedsSignalStrength
        select protocol.Key;

    private static ProtocolSettings Settings(string name) =>
        (ProtocolSettings)Activator.CreateInstance(ProtocolCatalog.BuiltIn[name])!;

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);

    /// <summary>One in ten is a clique and one a line. The others run from sparse to dense.</summary>
    private static RunSetup Network(int i, Scenario scenario) =>
        (i % 10) switch
        {
            0 => Lab.Setup(scenario, Lab.Line(2 + (i / 10)), range: 100),
            1 => Lab.Setup(scenario, Lab.Line(2 + (i / 5)), range: 1),
            _ => Lab.Setup(
                scenario with
                {
                    Topology = new()
                    {
                        Nodes = 8 + (i % 43),
                        Width = 100,
                        Height = 100,
                        Range = 32 + (4 * (i % 9)),
                        RandomSource = true,
                    },
                }
            ),
        };
}
