using Emulator.Nodes.Api;
using Emulator.Nodes.Testing;

namespace Sample;

public class DeliveryTests
{
    [Fact]
    public void A_broadcast_reaches_everyone_in_a_triangle()
    {
        var network = new TestNetwork(new SelfPruningSettings(), [(0, 1), (0, 2), (1, 2)]);
        network.RunFor(SimTime.FromSeconds(10));

        network.Originate();
        network.RunFor(SimTime.FromSeconds(10));

        Assert.All(network.Sensors.Skip(1), sensor => Assert.Equal([1], sensor.Delivered));
    }
}
