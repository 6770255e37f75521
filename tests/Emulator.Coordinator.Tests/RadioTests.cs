using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Tests;

/// <summary>
/// Tolerances are four standard errors, or for a whole distribution the Kolmogorov-Smirnov limit at 0.1%.
/// </summary>
public class RadioTests
{
    private static readonly EnergySettings Plenty = new() { Initial = 1_000_000_000, Charge = Charge.All };

    /// <summary>The source alone transmits, each broadcast once.</summary>
    private static readonly Script Beacon = new()
    {
        Originate = (sensor, broadcast) => sensor.Transmit(new Data(broadcast)),
    };

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public async Task Loss_takes_its_share_of_copies_independently_for_each_receiver(double loss)
    {
        const int Frames = 4000;
        Recording run = await Run(Beacon, new() { Loss = loss }, [new(0, 0), new(1, 0), new(-1, 0)], Frames);

        Assert.Equal(2 * Frames, run.Result.Frames.Data.Heard + run.Result.Frames.Data.Lost);
        AssertShare(loss, run.Result.Frames.Data.Lost, 2 * Frames);
        AssertShare(
            (1 - loss) * (1 - loss),
            run.Frames.GroupBy(copy => copy.Order).Count(frame => frame.Count() == 2),
            Frames
        );
    }

    [Fact]
    public async Task Jitter_is_uniform_on_top_of_the_latency_and_reorders_frames()
    {
        const int Frames = 4000;
        Recording run = await Run(
            Beacon,
            new() { Jitter = SimTime.FromMilliseconds(5) },
            Lab.Line(2),
            Frames,
            intervalUs: 1000
        );

        double[] shares =
        [
            .. run
                .Frames.Select(copy => (copy.Order.Time.Microseconds - (1000 * (copy.Order.Counter + 2))) / 5000.0)
                .Order(),
        ];
        Assert.Equal(Frames, shares.Length);
        Assert.All(shares, share => Assert.InRange(share, 0, 1));
        Assert.InRange(
            shares.Index().Max(sample => Math.Abs(sample.Item - ((sample.Index + 0.5) / Frames))),
            0,
            1.95 / Math.Sqrt(Frames)
        );
        Assert.Contains(run.Frames.Zip(run.Frames.Skip(1)), pair =>
            pair.First.Order.Counter > pair.Second.Order.Counter
        );
    }

    // A link delivers at least half its frames when its offset makes up for the path loss beyond the range. With an
    // exponent of 3 and 4 dB, that is 30 * log10(distance) / 4 standard deviations.
    [Theory]
    [InlineData(-2, 0.97725)]
    [InlineData(-1, 0.84134)]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.15866)]
    [InlineData(2, 0.02275)]
    [InlineData(3, 0.00135)]
    public void Shadowing_is_normal_in_decibels_and_the_same_both_ways(int deviations, double expected)
    {
        const int Pairs = 10_000;
        double distance = Math.Pow(10, 4.0 * deviations / 30);
        Position[] positions =
        [
            .. Enumerable.Range(0, 2 * Pairs).Select(i => new Position((100 * (i / 2)) + (distance * (i % 2)), 0)),
        ];

        LinkTable links = Lab.Setup(
            new Scenario { Radio = new() { Model = RadioModel.LogNormal } },
            positions,
            1
        ).Network.Links;

        int[] chances =
        [
            .. Enumerable
                .Range(0, 2 * Pairs)
                .Select(sensor => links.Listeners(sensor).IsEmpty ? 0 : links.Prr(sensor, 0)),
        ];
        AssertShare(expected, chances.Count(chance => chance >= RegionLinks.PrrScale / 2) / 2, Pairs);
        Assert.All(chances.Chunk(2), pair => Assert.Equal(pair[0], pair[1]));
        Assert.DoesNotContain(chances, chance => chance is > 0 and < RegionLinks.PrrScale / 10);
    }

    [Fact]
    public async Task With_no_shadowing_a_link_of_one_range_delivers_half_its_frames()
    {
        Recording run = await Run(Beacon, new() { Model = RadioModel.LogNormal, ShadowingDb = 0 }, Lab.Line(2), 4000);

        AssertShare(0.5, run.Result.Frames.Data.Heard, 4000);
        Assert.Equal(1.615e-4, OqpskErrors.BitErrorRate(0), 1e-7);
    }

    [Fact]
    public async Task A_measured_link_delivers_as_measured_and_loss_comes_on_top()
    {
        var measured = new Deployment(Lab.Ids(4), null) { MeasuredLinks = [(0, 1, 0.8), (0, 2, 0.3), (0, 3, 0.09)] };
        var scenario = new Scenario
        {
            Protocol = Beacon,
            Energy = Plenty,
            Radio = new() { Loss = 0.5 },
            Traffic = new() { Broadcasts = 4000 },
            Checks = new() { Progress = false },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, measured) with { Trace = true }, threads: 2);

        AssertShare(0.4, run.Frames.Count(copy => copy.Receiver.Index == 1), 4000);
        AssertShare(0.15, run.Frames.Count(copy => copy.Receiver.Index == 2), 4000);
        Assert.Equal((2, 1), (run.Result.Topology.Links, run.Result.Topology.Unreachable));
    }

    [Fact]
    public async Task A_sensor_reaches_as_far_as_its_own_range()
    {
        var scenario = new Scenario
        {
            Protocol = new FloodingSettings(),
            Traffic = new() { Broadcasts = 1 },
        };

        Recording run = await Lab.Run(
            Lab.Setup(scenario, new Deployment(Lab.Ids(3), Lab.Line(3)) { Ranges = [2, 0.5, 1] }) with
            {
                Trace = true,
            }
        );

        Assert.Equal(
            [(0, 1), (0, 2), (2, 1)],
            run.Frames.Select(copy => (copy.Order.Sender.Index, copy.Receiver.Index))
        );
        Assert.Equal(3, run.Result.Topology.Links);
    }

    [Fact]
    public void Drawn_ranges_have_the_mean_and_spread_asked_for()
    {
        Network network = Lab.Setup(
            new Scenario
            {
                Topology = new()
                {
                    Nodes = 4000,
                    Width = 500,
                    Height = 500,
                    RangeSd = 5,
                },
            }
        ).Network;

        double[] ranges = [.. Enumerable.Range(0, 4000).Select(network.Model.Range)];
        Assert.Equal(35, ranges.Average(), 4 * 5 / Math.Sqrt(4000));
        Assert.Equal(5, Math.Sqrt(ranges.Average(range => (range - 35) * (range - 35))), 4 * 5 / Math.Sqrt(8000));
        Assert.InRange(network.Links.OneWayPairs, 1, network.Links.Pairs / 2);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Aloha_carries_what_theory_says_of_a_poisson_load(double load)
    {
        // The senders hear only the source, which never sends. A ping of 13 bytes takes 608 µs.
        const int Senders = 400,
            AirtimeUs = 608,
            Seconds = 20;
        var poisson = new Script
        {
            Boot = sensor => sensor.SetTimer(0, Gap(sensor)),
            Timer = (sensor, _) =>
            {
                if (!sensor.IsSource)
                    sensor.Transmit(new Ping(0));
                sensor.SetTimer(0, Gap(sensor));
            },
        };
        var star = new Deployment(Lab.Ids(Senders + 1), null)
        {
            MeasuredLinks =
            [
                .. Enumerable.Range(1, Senders).SelectMany(i => ((int, int, double)[])[(0, i, 1), (i, 0, 1)]),
            ],
        };
        var traffic = new TrafficSettings { Interval = SimTime.FromSeconds(Seconds), MaxTime = new SimTime(1) };

        var frames = (
            await Lab.Run(
                Lab.Setup(
                    new Scenario
                    {
                        Protocol = poisson,
                        Energy = Plenty,
                        Radio = new() { Mac = Mac.Aloha },
                        Traffic = traffic,
                    },
                    star
                )
            )
        ).Result.Frames.Control;

        const double Slots = Seconds * 1e6 / AirtimeUs;
        Assert.Equal(load, frames.Sent / Slots, 4 * Math.Sqrt(load / Slots));
        Assert.Equal(
            load * Math.Exp(-2 * load),
            frames.Heard / Slots,
            4 * Math.Sqrt(load * Math.Exp(-2 * load) / Slots)
        );

        SimTime Gap(Sensor sensor) =>
            new(1 + (long)(-Math.Log(1 - sensor.Random("gap", sensor.Now.Microseconds)) * AirtimeUs * Senders / load));
    }

    [Fact]
    public async Task Under_csma_hidden_terminals_collide_and_visible_ones_take_turns()
    {
        // The outer two send at once, 100 times. A frame lasts longer than the longest first backoff.
        var both = new Script
        {
            Boot = sensor => sensor.SetTimer(0, SimTime.FromSeconds(1)),
            Timer = (sensor, _) =>
            {
                if (sensor.Id.Index != 1)
                    sensor.Transmit(new Bulk(new string('x', 100)));
                if (sensor.Now < SimTime.FromSeconds(100))
                    sensor.SetTimer(0, SimTime.FromSeconds(1));
            },
        };

        var hidden = await Run(both, new() { Mac = Mac.Csma }, Lab.Line(3), 10);
        var visible = await Run(both, new() { Mac = Mac.Csma }, Lab.Line(3), 10, range: 2);

        Assert.Equal(
            (200, 0, 200),
            (
                hidden.Result.Frames.Control.Sent,
                hidden.Result.Frames.Control.Heard,
                hidden.Result.Frames.Control.Collided
            )
        );

        // In range of each other, they collide only when they draw the same of the eight first backoffs.
        AssertShare(7 / 8.0, visible.Frames.Count(copy => copy.Receiver.Index == 1) / 2, 100);
    }

    [Fact]
    public async Task Csma_backs_off_for_0_to_7_periods_senses_turns_around_and_takes_its_airtime()
    {
        Recording run = await Run(Beacon, new() { Mac = Mac.Csma }, Lab.Line(2), 200);

        IEnumerable<long> delays = run
            .Frames.Select(copy => copy.Order.Time.Microseconds % 10_000_000)
            .Distinct()
            .Order();
        Assert.Equal(Enumerable.Range(0, 8).Select(periods => (periods * 320L) + 128 + 192 + ((44 + 6) * 32)), delays);
    }

    [Fact]
    public async Task Csma_gives_up_on_a_channel_that_stays_busy_and_a_full_queue_drops()
    {
        var crowd = new Script
        {
            Boot = sensor =>
            {
                if (sensor.IsSource)
                    sensor.Transmit(new Bulk(new string('x', 5000)));
                else
                    sensor.SetTimer(0, SimTime.FromMilliseconds(5));
            },
            Timer = (sensor, _) => sensor.Transmit(new Ping(0)),
            Originate = (sensor, broadcast) =>
                Enumerable.Range(0, 70).ToList().ForEach(_ => sensor.Transmit(new Data(broadcast))),
        };

        var (data, control) = (await Run(crowd, new() { Mac = Mac.Csma }, Lab.Line(2), 1)).Result.Frames;

        Assert.Equal((1, 1, 1), (control.Sent, control.Heard, control.Dropped));
        Assert.Equal((64, 64, 6), (data.Sent, data.Heard, data.Dropped));
    }

    [Fact]
    public async Task A_radio_hears_nothing_while_it_sends()
    {
        var control = (
            await Run(
                new Script { Boot = sensor => sensor.Transmit(new Ping(0)) },
                new() { Mac = Mac.Aloha },
                Lab.Line(2),
                1
            )
        )
            .Result
            .Frames
            .Control;
        Assert.Equal((2, 0, 2), (control.Sent, control.Heard, control.Collided));
    }

    [Theory]
    [InlineData(115, 127, 1)]
    [InlineData(116, 139, 2)]
    [InlineData(231, 254, 2)]
    [InlineData(232, 266, 3)]
    public async Task A_frame_above_127_bytes_costs_several(int payload, int bytes, int fragments)
    {
        var scenario = new Scenario
        {
            Protocol = new FloodingSettings(),
            Radio = new() { Mac = Mac.Aloha },
            Traffic = new() { Broadcasts = 1, PayloadBytes = payload },
        };

        Recording run = await Lab.Run(Lab.Setup(scenario, Lab.Line(2), 1));

        Assert.Equal((2 * bytes, 5 * fragments), (run.Result.Frames.Data.Bytes, run.Result.Energy.Spent));
        Assert.Equal(192 + (32 * (bytes + (6 * fragments))), run.Broadcasts[0].Latency!.Value.Microseconds);
    }

    [Fact]
    public async Task The_general_radio_with_nothing_to_do_gives_the_perfect_radios_digest()
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 60,
                Width = 90,
                Height = 90,
            },
            Energy = new() { Initial = 100 },
        };
        var harmless = new FaultSettings { At = SimTime.Zero, Loss = 0 };
        Assert.Equal(
            (await Lab.Run(Lab.Setup(scenario))).Result.Digest,
            (await Lab.Run(Lab.Setup(scenario with { Faults = [harmless] }))).Result.Digest
        );
    }

    internal static void AssertShare(double expected, long count, int trials) =>
        Assert.Equal(expected, (double)count / trials, 4 * Math.Sqrt(expected * (1 - expected) / trials));

    private static Task<Recording> Run(
        ProtocolSettings protocol,
        RadioSettings radio,
        Position[] positions,
        int broadcasts,
        double range = 1,
        long intervalUs = 10_000_000
    )
    {
        var traffic = new TrafficSettings
        {
            Broadcasts = broadcasts,
            Interval = new SimTime(intervalUs),
            Deadline = SimTime.FromSeconds(1),
        };
        var scenario = new Scenario
        {
            Protocol = protocol,
            Radio = radio,
            Energy = Plenty,
            Traffic = traffic,
            Checks = new() { Progress = false },
        };
        return Lab.Run(Lab.Setup(scenario, positions, range) with { Trace = true });
    }

    private sealed record Bulk(string Text) : Frame;
}
