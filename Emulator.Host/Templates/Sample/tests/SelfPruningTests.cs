using Emulator.Nodes.Api;
using Emulator.Nodes.Testing;

namespace Sample;

public class SelfPruningTests
{
    private static readonly SimTime Second = SimTime.FromSeconds(1);

    [Fact]
    public void Only_a_sensor_with_an_unreached_neighbour_repeats()
    {
        // A triangle around the source, with 3 hanging from 2.
        var network = new TestNetwork(new SelfPruningSettings(), [(0, 1), (0, 2), (1, 2), (2, 3)]);
        network.RunFor(Second);

        network.Originate();
        network.RunFor(Second);

        Assert.Equal([1, 0, 1, 0], network.Sensors.Select(sensor => sensor.Sent.OfType<Relayed>().Count()));
        Assert.Equal([1], network.Sensors[3].Delivered);
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(0, false)]
    public void A_sensor_that_has_rebooted_repeats_only_once_it_has_heard_a_beacon(int beaconSeconds, bool repeats)
    {
        var network = new TestNetwork(new SelfPruningSettings { Beacon = Second * beaconSeconds }, [(0, 1), (1, 2)]);
        network.RunFor(Second);
        network.Sensors[1].Reboot();
        network.RunFor(Second * 40);

        network.Originate();
        network.RunFor(Second);

        Assert.Equal(repeats, network.Sensors[2].Delivered.Contains(1));
    }
}
