using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.TwoHop;
using Emulator.Nodes.Protocols.Backbones.Wan;
using Emulator.Nodes.Protocols.Common;
using Emulator.Nodes.Protocols.Dissemination;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

/// <summary>Tests each published rule on a network that is small enough to work out by hand.</summary>
public class RuleTests
{
    [Fact]
    public void Wu_Li_marks_nobody_in_a_clique() => Assert.Equal([0], Relays(new WuLiSettings(), "01 02 03 12 13 23"));

    [Fact]
    public void Rule_k_unmarks_a_sensor_whose_neighbours_three_higher_ones_cover_together()
    {
        // Sensor 4 hears everyone. The chain 0-1-2-3 covers 5, 6 and 7 only as a whole.
        Assert.Equal([0, 1, 2, 3], Relays(new WuLiSettings(), "01 12 23 15 26 37 40 41 42 43 45 46 47"));
    }

    [Fact]
    public void E_cds_relays_when_it_outranks_its_one_hop_neighbours() =>
        Assert.Contains(1, Relays(new ECdsSettings(), "02 03 04 12 13 23"));

    [Fact]
    public void E_cds_finds_a_way_round_through_a_sensor_two_hops_away_and_Rule_k_does_not()
    {
        Assert.Equal([0, 1], Relays(new ECdsSettings(), "01 12 23 30"));
        Assert.Equal([0, 1, 2, 3], Relays(new WuLiSettings(), "01 12 23 30"));
    }

    [Fact]
    public void Wan_keeps_the_independent_set_and_the_sensors_that_join_it_up()
    {
        // 0, 3 and 4 are independent. 4 has no child, so it does not relay.
        Assert.Equal([0, 1, 2, 3], Relays(new WanSettings(), "01 02 13 24 35"));
    }

    [Fact]
    public void Mpr_takes_the_only_way_to_a_sensor_first_and_then_whoever_reaches_most()
    {
        TestNetwork network = Run(new MprSettings(), "01 02 03 04 15 16 26 27 37 38 48");

        Assert.Equal([1, 3], network.Sensors[0].Sent.OfType<Selection>().Single().Relays.ToArray());
    }

    [Fact]
    public void An_mpr_relay_does_not_forward_what_it_first_hears_from_one_that_did_not_select_it()
    {
        // 4 selects 2 to reach the source and 3. The source reaches 4 through 1, which it needs for 5.
        TestNetwork network = Run(new MprSettings(), "01 02 03 14 15 24 23");

        Assert.True(network.Sensors[2].IsRelay);
        Assert.Equal([1, 1, 0], DataSent(network).Take(3));
    }

    [Fact]
    public void An_mpr_relay_that_forwards_nothing_does_not_hide_a_crash()
    {
        TestNetwork network = Run(new MprSettings(), "01 02 04 13 23 24");
        network.Sensors[1].Crash();

        for (int i = 0; i < 5; i++)
        {
            network.Originate();
            network.RunFor(network.TrafficInterval);
        }

        Assert.Contains(6, network.Sensors[3].Delivered);
    }

    [Fact]
    public void A_sensor_that_is_crashed_before_the_network_runs_never_boots()
    {
        var network = new TestNetwork(new FloodingSettings(), [(0, 1), (1, 2)]);
        network.Sensors[1].Crash();

        network.Originate();
        network.RunFor(network.TrafficInterval);

        Assert.Empty(network.Sensors[2].Delivered);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 2)]
    public void Gossip_repeats_with_its_probability(double p, int repeats) =>
        Assert.Equal(1 + repeats, DataSent(Run(new GossipSettings { P = p }, "01 02")).Sum());

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Counter_cancels_after_the_set_number_of_copies(int copies) =>
        Assert.Equal(
            copies,
            DataSent(
                    Run(
                        new CounterSettings { Copies = copies, Jitter = SimTime.FromSeconds(5) },
                        "01 02 03 04 12 13 14 23 24 34"
                    )
                )
                .Sum()
        );

    [Fact]
    public void Trickle_sends_in_the_second_half_of_intervals_that_double_up_to_a_limit_and_starts_again_at_news()
    {
        var times = new List<double>();
        var network = new TestNetwork(new TrickleSettings { Imin = SimTime.FromSeconds(1), Doublings = 2 }, [(0, 1)]);
        network.Channel = (_, _, _) =>
        {
            times.Add(network.Now.Microseconds / 1e6);
            return [];
        };

        network.Originate();
        network.RunFor(SimTime.FromSeconds(11));
        network.Originate();
        network.RunFor(SimTime.FromSeconds(1));

        (double, double)[] halves = [(0.5, 1), (2, 3), (5, 7), (9, 11), (11.5, 12)];
        Assert.Equal(halves.Length, times.Count);
        Assert.All(times.Zip(halves), pair => Assert.InRange(pair.First, pair.Second.Item1, pair.Second.Item2));
    }

    [Fact]
    public void Trickle_keeps_quiet_after_k_copies()
    {
        const string Clique = "01 02 03 04 12 13 14 23 24 34";

        Assert.True(
            DataSent(Run(new TrickleSettings { K = 1 }, Clique)).Sum() * 2
                < DataSent(Run(new TrickleSettings { K = 0 }, Clique)).Sum()
        );
    }

    private static IEnumerable<int> DataSent(TestNetwork network) =>
        network.Sensors.Select(sensor => sensor.Sent.OfType<Data>().Count());

    private static int[] Relays(ProtocolSettings protocol, string links) =>
        [
            .. Run(protocol, links)
                .Sensors.Index()
                .Where(sensor => sensor.Item.IsRelay == true)
                .Select(sensor => sensor.Index),
        ];

    /// <summary>Runs one broadcast. Each link is written as the two digits of its ends.</summary>
    private static TestNetwork Run(ProtocolSettings protocol, string links)
    {
        var network = new TestNetwork(protocol, links.Split(' ').Select(link => (link[0] - '0', link[1] - '0')));
        network.Originate();
        network.RunFor(SimTime.FromSeconds(9));
        return network;
    }
}
