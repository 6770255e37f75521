using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Protocols.Backbones.TwoHop;
using Emulator.Nodes.Protocols.Backbones.Wan;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests;

/// <summary>Elections and forwarding where links lose frames.</summary>
public class LossyBackboneTests
{
    private static readonly Scenario Csma = new()
    {
        Radio = new() { Mac = Mac.Csma },
        Energy = new() { Initial = 10_000_000, Charge = Charge.All },
        Traffic = new() { Broadcasts = 100 },
    };

    private static readonly TopologySettings Small = new()
    {
        Nodes = 60,
        Width = 110,
        Height = 110,
    };

    public static TheoryData<string> RepairingProtocols => ["mebs", "balanced", "mpr", "wu-li", "e-cds", "wan"];

    [Theory]
    [MemberData(nameof(RepairingProtocols))]
    public async Task Under_shadowing_one_election_gives_a_valid_backbone_that_delivers(string name)
    {
        Scenario scenario = Csma with
        {
            Protocol = BuiltInProtocol.Named(name),
            Topology = Small,
            Radio = new() { Mac = Mac.Csma, Model = RadioModel.LogNormal },
        };

        RunResult[] runs = await Lab.ForEachSeed(scenario, 4, Run);

        Assert.All(runs, run => Assert.True(run is { Violations: [], Judged.Backbones: 1, Backbone.Elections: 1 }));
        Assert.InRange(runs.Average(run => run.Broadcasts.DeliveryRatio!.Value), 0.95, 1);
        Assert.InRange(runs.Average(run => run.Frames.Data.Sent), 1, 0.7 * 60 * 100);
    }

    [Theory]
    [InlineData("mebs", RadioModel.UnitDisk, Mac.Csma)]
    [InlineData("balanced", RadioModel.LogNormal, Mac.Csma)]
    [InlineData("mpr", RadioModel.UnitDisk, Mac.Aloha)]
    [InlineData("mebs", RadioModel.UnitDisk, Mac.Ideal)]
    public async Task Among_moving_sensors_repair_alone_keeps_it_delivering(string name, RadioModel model, Mac mac)
    {
        RunSetup setup = Lab.Setup(
            Csma with
            {
                Protocol = BuiltInProtocol.Named(name, ("reliable", true)),
                Topology = Small,
                Radio = new() { Mac = mac, Model = model },
                Mobility = new(),
            }
        );

        RunResult result = await Run(setup);

        Assert.InRange(result.Broadcasts.DeliveryRatio!.Value, 0.99, 1);
        Assert.InRange(result.Backbone!.Elections, 1, 2);
        Assert.InRange(result.Frames.Data.Sent, 1, 0.5 * 60 * 100);
        Assert.Equal(result.Digest, (await Lab.Run(setup, threads: 3)).Result.Digest);
    }

    [Theory]
    [MemberData(nameof(RepairingProtocols))]
    public async Task Two_good_links_are_preferred_to_one_weak_one(string name)
    {
        // Over all links, the source alone would cover everyone.
        Scenario scenario = Csma with
        {
            Protocol = BuiltInProtocol.Named(name),
            Traffic = new() { Broadcasts = 5 },
        };
        for (int seed = 1; seed <= 5; seed++)
        {
            RunResult result = await Run(
                Lab.Setup(scenario with { Seed = seed }, Links((0, 1, 1), (1, 2, 1), (0, 2, 0.3)))
            );

            Assert.Equal(["1", "2"], result.Backbone!.First);
        }
    }

    [Theory]
    [InlineData(Mac.Aloha, 32)]
    [InlineData(Mac.Csma, 166)]
    [InlineData(Mac.Csma, 171)]
    public async Task Congestion_leaves_no_sensor_out_of_the_backbone(Mac mac, int seed)
    {
        Scenario scenario = new()
        {
            Seed = seed,
            Radio = new() { Mac = mac, Model = RadioModel.LogNormal },
            Traffic = new() { Broadcasts = 3 },
        };

        Assert.True(await Run(Lab.Setup(scenario)) is { Violations: [], Judged.Backbones: 1 });
    }

    [Fact]
    public async Task A_weak_link_is_used_where_nothing_else_connects_and_its_relay_repeats()
    {
        Recording run = await Lab.Run(Lab.Setup(Csma, Links((0, 1, 1), (1, 2, 0.5), (2, 3, 1))));

        Assert.Equal(["1", "2", "3"], run.Result.Backbone!.First);
        Assert.InRange(run.Sensors[1].DataSent!.Value, 150, 400);
        Assert.InRange(run.Result.Broadcasts.DeliveryRatio!.Value, 0.8, 1);
    }

    [Theory]
    [InlineData(0.12)]
    [InlineData(0.2)]
    [InlineData(0.35)]
    public async Task An_election_ends_within_its_budget_of_frames_whatever_the_links(double pdr)
    {
        var tuning = new BackboneTuning { MaxNacks = 20 };
        Scenario scenario = Csma with
        {
            Protocol = new EmcdsSettings { Tuning = tuning },
            Checks = new() { Backbone = false },
        };
        Deployment mesh = Links([
            .. from a in Enumerable.Range(0, 20) from b in Enumerable.Range(a + 1, 4) select (a, b, pdr),
        ]);
        for (int seed = 1; seed <= 5; seed++)
        {
            Recording run = await Lab.Run(Lab.Setup(scenario with { Seed = seed }, mesh));

            // Each NACK, answer and step has at most 5 copies.
            Assert.True(run.Result.Backbone is { Elections: 1, Builds: 1 });
            Assert.InRange(
                run.Sensors.Max(sensor => sensor.ControlSent!.Value),
                1,
                tuning.Probes + (5 * ((2 * 20) + 20))
            );
        }
    }

    [Fact]
    public async Task Broadcasts_are_flooded_until_the_first_backbone_and_use_the_old_one_in_a_rebuild()
    {
        Scenario scenario = Csma with
        {
            Protocol = new MebsSettings { Threshold = 0.9m },
            Topology = Small,
            Energy = new() { Initial = 3000 },
            Traffic = new() { Interval = SimTime.FromSeconds(1), Broadcasts = 100 },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario));

        int first = run.Backbones[0].Broadcast;
        Assert.True(first > 1 && run.Backbones.Count > 1);
        Assert.All(run.Broadcasts[..(first - 1)], row => Assert.InRange(row.Transmissions, 50, 60));
        Assert.All(run.Broadcasts[first..], row => Assert.InRange(row.Transmissions, 1, 30));
        Assert.InRange(run.Result.Broadcasts.DeliveryRatio!.Value, 0.97, 1);
    }

    [Fact]
    public async Task No_broadcast_is_sent_after_it_has_expired()
    {
        Scenario scenario = Csma with
        {
            Protocol = new MebsSettings { Reliable = true },
            Topology = Small,
            Traffic = new() { Broadcasts = 12, Deadline = SimTime.FromSeconds(15) },
            Faults =
            [
                new()
                {
                    At = SimTime.FromSeconds(35),
                    Split = new() { X = 55 },
                    For = SimTime.FromSeconds(53),
                },
            ],
        };

        RunResult result = await Run(Lab.Setup(scenario));

        // Of the five broadcasts in the split, only the last can still be recovered.
        Assert.Equal(12 - 4, result.Broadcasts.Complete);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("came after traffic.deadline"));
    }

    [Fact]
    public async Task Elections_that_do_not_help_back_off_exponentially()
    {
        // At a threshold of 1, every backbone is due for a rebuild after one broadcast.
        Scenario scenario = Csma with
        {
            Protocol = new MebsSettings { Threshold = 1 },
            Traffic = new() { Broadcasts = 130 },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(4), range: 1));

        Assert.Equal([1, 6, 15, 32, 65, 130], run.Backbones.Select(row => row.Broadcast));
    }

    [Fact]
    public async Task The_backbone_check_expects_no_sensor_behind_a_faint_link_and_repair_adopts_those_sensors()
    {
        Deployment deployment = Links((0, 1, 0.11), (1, 2, 1));
        Scenario scenario = Csma with
        {
            Protocol = new WanSettings { Tuning = new() { FaintLink = 0.6 } },
            Traffic = new() { Broadcasts = 200 },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, deployment));
        RunResult strict = await Run(Lab.Setup(scenario with { Checks = new() { MinPdr = 0.1 } }, deployment));

        Assert.True(run.Result is { Violations: [], Judged.Backbones: 1, Backbone.First: ["1"] });
        Assert.Contains(run.Broadcasts, row => row.Reached == 3 && row.Number > 100);
        Assert.Equal(["3"], strict.Violations.Single().Sensors);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 0)]
    public async Task A_backbone_that_delivers_poorly_suggests_reliable(bool reliable, int suggestions)
    {
        Scenario scenario = Csma with { Protocol = new MebsSettings { Reliable = reliable } };

        RunResult result = await Run(Lab.Setup(scenario, Links((0, 1, 0.5), (1, 2, 0.5))));

        Assert.Equal(suggestions, result.Warnings.Count(warning => warning.Contains("protocol.reliable=true")));
    }

    [Fact]
    public async Task What_a_sensor_knows_of_its_radio_does_not_depend_on_the_links()
    {
        Scenario scenario = new()
        {
            Protocol = new RadioReporter(),
            Traffic = new() { Broadcasts = 1 },
        };
        Deployment perfectLink = Links((0, 1, 1));

        Assert.Equal(2, await Fading(Lab.Setup(scenario, perfectLink)));
        Assert.Equal(0, await Fading(Lab.Setup(scenario, perfectLink with { HasProbabilities = false })));
        Assert.Equal(
            2,
            await Fading(Lab.Setup(scenario with { Radio = new() { Model = RadioModel.LogNormal } }, Lab.Line(2), 1e3))
        );
        Assert.Equal(0, await Fading(Lab.Setup(scenario with { Radio = new() { Mac = Mac.Csma } }, Lab.Line(2), 1e3)));

        static async Task<long> Fading(RunSetup setup) => (await Run(setup)).Counters.GetValueOrDefault("fades");
    }

    [Fact]
    public async Task Mpr_ignores_a_copy_from_a_one_way_neighbour()
    {
        Scenario scenario = new()
        {
            Protocol = new MprSettings(),
            Traffic = new() { Broadcasts = 20 },
        };
        var line = new Deployment(Lab.Ids(4), Lab.Line(4)) { Ranges = [2.1, 1.1, 1.1, 1.1] };

        RunResult[] unequal = await Lab.ForEachSeed(
            scenario with
            {
                Topology = Small with { RangeSd = 5 },
                Checks = new() { Delivery = 1 },
            },
            20,
            Run
        );

        Assert.Equal(20, (await Run(Lab.Setup(scenario, line))).Broadcasts.Complete);
        Assert.All(unequal, run => Assert.True(run is { Violations: [], Backbone.Repairs: 0 }));
    }

    [Fact]
    public void A_tuning_key_has_a_dotted_name() =>
        Assert.Equal(12, ((BackboneSettings)BuiltInProtocol.Named("wan", ("tuning.probes", 12))).Tuning.Probes);

    private static async Task<RunResult> Run(RunSetup setup) => (await Lab.Run(setup)).Result;

    private static Deployment Links(params (int A, int B, double Pdr)[] links) =>
        new(Lab.Ids(1 + links.Max(link => link.B)), null)
        {
            MeasuredLinks = [.. links, .. links.Select(link => (link.B, link.A, link.Pdr))],
            HasProbabilities = true,
        };

    [Protocol("radio-reporter", "Counts the sensors that are told of a lossy radio.")]
    private sealed record RadioReporter : ProtocolSettings
    {
        public override Protocol CreateProtocol(Sensor sensor)
        {
            sensor.Count("fades", sensor.FramesCanFade ? 1 : 0);
            return new FloodingSettings().CreateProtocol(sensor);
        }
    }
}
