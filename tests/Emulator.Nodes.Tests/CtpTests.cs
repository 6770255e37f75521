using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Collection;
using Emulator.Nodes.Testing;

namespace Emulator.Nodes.Tests;

public class CtpTests
{
    private static readonly SimTime Hop = SimTime.FromMilliseconds(1);

    [Fact]
    public void Beacons_slow_down_while_nothing_changes()
    {
        TestNetwork network = Settled([(0, 1)]);
        int before = network.Sensors[1].Sent.Count;

        network.RunFor(Seconds(3600));

        // Intervals of 8 s to 256 s take 504 s, and six of 512 s fit in the rest.
        Assert.InRange(network.Sensors[1].Sent.Count - before, 11, 13);
    }

    [Fact]
    public void Two_good_hops_are_preferred_to_one_that_loses_most_frames()
    {
        var network = new TestNetwork(new CtpSettings(), [(0, 1), (1, 2), (0, 2)]) { FramesCanFade = true };
        int frames = 0;
        network.Channel = (from, to, _) => from.Index + to.Index == 2 && frames++ % 5 != 0 ? [] : [Hop];

        for (int i = 0; i < 40; i++)
        {
            network.RunFor(Seconds(10));
            network.MakeReading(origin: 2);
        }

        network.RunFor(Seconds(10));
        Assert.Equal(new SensorId(1), ParentOf(network, 2));
        Assert.Equal(40, network.Sensors[0].Collected.Distinct().Count());
    }

    [Fact]
    public void A_parent_that_is_heard_but_does_not_hear_is_left_without_losing_the_reading()
    {
        var network = new TestNetwork(new CtpSettings(), [(0, 1), (1, 2), (0, 2)]);
        network.Channel = (from, to, _) => (from.Index, to.Index) == (2, 0) ? [] : [Hop];
        network.RunFor(Seconds(10));
        Assert.Equal(new SensorId(0), ParentOf(network, 2));

        Reading reading = network.MakeReading(origin: 2);
        network.RunFor(Seconds(1));

        Assert.Equal([reading], network.Sensors[0].Collected);
    }

    [Fact]
    public void A_reading_whose_acks_are_lost_is_forwarded_once()
    {
        TestNetwork network = Settled([(0, 1), (1, 2)]);
        int acks = 0;
        network.Channel = (_, to, frame) =>
            to.Index == 2 && frame is not (CtpData or Beacon) && acks++ < 6 ? [] : [Hop];

        network.MakeReading(origin: 2);
        network.RunFor(Seconds(1));

        Assert.Single(network.Sensors[0].Collected);
        Assert.Equal(1, network.Sensors[1].Counters["duplicates_suppressed"]);
    }

    [Fact]
    public void A_sensor_with_no_route_keeps_as_many_readings_as_its_queue_holds()
    {
        var network = new TestNetwork(new CtpSettings { Queue = 3 }, [(0, 1)]);
        network.Sensors[0].Crash();
        Reading[] readings = [.. Enumerable.Range(0, 5).Select(_ => network.MakeReading(origin: 1))];
        network.RunFor(Seconds(100));

        network.Sensors[0].Reboot();
        network.RunFor(Seconds(1));

        Assert.Equal(readings[..3], network.Sensors[0].Collected);
        Assert.Equal(2, network.Sensors[1].Counters["dropped_queue_full"]);
    }

    [Fact]
    public void A_reading_from_a_sensor_with_a_lower_cost_waits_for_a_beacon()
    {
        TestNetwork network = Settled([(0, 1), (1, 2), (2, 3)]);
        network.RunFor(Seconds(1000));
        network.Sensors[3].Crash();
        Reading reading = network.MakeReading(origin: 3);
        TestSensor forwarder = network.Sensors[2];
        int before = forwarder.Sent.Count;

        forwarder.Protocol!.OnFrame(new SensorId(3), new CtpData(reading, Hops: 0, Cost: 15));
        network.RunFor(Seconds(1));

        Assert.Equal(new SensorId(1), Assert.IsType<Beacon>(forwarder.Sent[before]).Parent);
        Assert.Equal(1, forwarder.Counters["inconsistencies"]);
        Assert.Equal([reading], network.Sensors[0].Collected);
    }

    [Fact]
    public void The_end_of_an_earlier_frame_does_not_shorten_that_wait()
    {
        TestNetwork network = Settled([(0, 1), (1, 2), (2, 3)]);
        network.RunFor(Seconds(1000));
        network.Sensors[3].Crash();
        Reading reading = network.MakeReading(origin: 3);
        TestSensor forwarder = network.Sensors[2];
        int before = forwarder.Sent.Count;
        network.Channel = (_, _, frame) => frame is CtpData ? [] : [network.LongestHop];
        network.MakeReading(origin: 2);
        network.RunFor(network.LongestHop);

        forwarder.Protocol!.OnFrame(new SensorId(3), new CtpData(reading, Hops: 0, Cost: 15));
        network.RunFor(Seconds(1));

        // The MAC's four tries fail, and the forwarder's own retry comes only after the beacon.
        Assert.Equal(4, forwarder.Sent.Skip(before).TakeWhile(frame => frame is CtpData).Count());
    }

    [Fact]
    public void A_subtree_whose_parent_crashes_turns_round_to_a_longer_way()
    {
        // When 1 crashes, the only way left to 2 and 3 is through 4, which was their descendant.
        (int, int)[] detour = [(4, 5), .. Enumerable.Range(5, 8).Select(sensor => (sensor, sensor + 1)), (13, 0)];
        TestNetwork network = Settled([(0, 1), (1, 2), (2, 3), (3, 4), (2, 4), (3, 14), (14, 4), .. detour]);
        network.Sensors[1].Crash();

        network.MakeReading(origin: 3);
        network.RunFor(Seconds(10));
        Reading next = network.MakeReading(origin: 3);
        network.RunFor(Seconds(1));

        Assert.Contains(next, network.Sensors[0].Collected);
        Assert.Equal(new SensorId(5), ParentOf(network, 4));
    }

    private static SimTime Seconds(int seconds) => SimTime.FromSeconds(seconds);

    private static SensorId? ParentOf(TestNetwork network, int sensor) =>
        ((Ctp)network.Sensors[sensor].Protocol!).Parent;

    private static TestNetwork Settled((int, int)[] links)
    {
        var network = new TestNetwork(new CtpSettings(), links) { TrafficPattern = TrafficPattern.Collect };
        network.RunFor(Seconds(10));
        return network;
    }
}
