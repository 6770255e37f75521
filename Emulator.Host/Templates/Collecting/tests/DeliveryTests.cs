using Emulator.Nodes.Api;
using Emulator.Nodes.Testing;

namespace Sample;

public class DeliveryTests
{
    [Fact]
    public void A_reading_reaches_the_source_from_the_end_of_a_line()
    {
        var network = new TestNetwork(new SelfPruningSettings(), [(0, 1), (1, 2)])
        {
            TrafficPattern = TrafficPattern.Collect,
        };
        network.RunFor(SimTime.FromSeconds(10));

        Reading reading = network.MakeReading(origin: 2);
        network.RunFor(SimTime.FromSeconds(10));

        Assert.Equal([reading], network.Sensors[0].Collected);
    }
}
