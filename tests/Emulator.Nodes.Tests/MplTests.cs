using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Mpl;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

/// <summary>The rules of RFC 7731, by section.</summary>
public class MplTests
{
    private static readonly SimTime Second = SimTime.FromSeconds(1);

    [Fact]
    public void Section_9_2_a_seed_that_hears_nothing_sends_once_in_each_of_three_intervals()
    {
        var network = new TestNetwork(new MplSettings { ControlExpirations = 0 }, [(0, 1)]);
        network.Channel = (_, _, _) => [];

        network.Originate();
        network.RunFor(Second * 100);

        Assert.Equal(3, network.Sensors[0].Sent.Count);
    }

    [Fact]
    public void Section_9_2_copies_that_are_heard_suppress_a_sensors_own()
    {
        (int, int)[] clique = [.. from a in Enumerable.Range(0, 20) from b in Enumerable.Range(0, a) select (a, b)];
        var network = new TestNetwork(new MplSettings(), clique) { LongestHop = new SimTime(10) };

        network.Originate(origin: 7);
        network.RunFor(Second);

        Assert.Equal(19, network.Sensors.Count(sensor => sensor.Delivered is [1]));
        Assert.InRange(network.Sensors.Sum(sensor => sensor.Sent.OfType<MplData>().Count()), 3, 19);
    }

    [Fact]
    public void Section_10_2_control_messages_stop_after_ten_intervals()
    {
        var network = new TestNetwork(new MplSettings { ControlK = 0 }, [(0, 1)]);

        network.RunFor(Second * 10_000);

        Assert.Equal(10, network.Sensors[1].Sent.Count);
    }

    [Fact]
    public void Section_10_3_control_messages_alone_spread_a_broadcast()
    {
        var network = new TestNetwork(new MplSettings { Proactive = false }, [(0, 1), (1, 2), (2, 3)]);

        network.Originate();
        network.RunFor(Second * 10);

        Assert.Equal([1], network.Sensors[3].Delivered);
        Assert.Empty(network.Sensors[3].Sent.OfType<MplData>());
    }

    [Fact]
    public void Section_10_3_a_broadcast_whose_seed_has_expired_is_not_sent_again()
    {
        var settings = new MplSettings { Proactive = false };
        var network = new TestNetwork(settings, [(0, 1), (1, 2)]);
        network.Originate();
        network.RunFor(settings.SeedLifetime * 3);
        int before = Copies();

        network.Originate(origin: 2);
        network.RunFor(Second * 100);

        Assert.Equal(before, Copies());
        Assert.Contains(2, network.Sensors[0].Delivered);

        int Copies() =>
            network.Sensors.Sum(sensor => sensor.Sent.Count(sent => sent is MplData { Broadcast.Number: 1 }));
    }

    [Fact]
    public void Section_10_3_a_sensor_that_was_down_gets_what_is_still_buffered()
    {
        var network = new TestNetwork(new MplSettings { Buffer = 3 }, [(0, 1), (1, 2)]);
        network.Sensors[2].Crash();
        for (int i = 0; i < 5; i++)
        {
            network.Originate(origin: i % 2);
            network.RunFor(Second * 200);
        }

        network.Sensors[2].Reboot();
        network.RunFor(Second * 10);

        Assert.Equal([3, 4, 5], network.Sensors[2].Delivered.Order());
    }

    [Fact]
    public void Section_8_a_seed_goes_on_counting_after_a_reboot()
    {
        var network = new TestNetwork(new MplSettings(), [(0, 1)]);
        network.Originate();
        network.RunFor(Second);

        network.Sensors[0].Reboot();
        network.Originate();
        network.RunFor(Second);

        Assert.Equal([1, 2], network.Sensors[1].Delivered);
    }

    [Fact]
    public void Section_7_3_a_silent_seed_is_forgotten_and_its_broadcasts_do_not_come_back()
    {
        var network = new TestNetwork(new MplSettings(), [(0, 1), (1, 2)]);
        network.Originate(origin: 2);
        network.RunFor(Second * 2000);
        int before = network.Sensors[1].Sent.Count;

        network.Originate(origin: 0);
        network.RunFor(Second * 200);

        Frame[] later = [.. network.Sensors[1].Sent.Skip(before)];
        Assert.All(later.OfType<MplData>(), data => Assert.Equal(2, data.Broadcast.Number));
        Assert.Equal(new SensorId(0), Assert.Single(later.OfType<MplControl>().Last().Seeds).Seed);
    }
}
