using Emulator.Coordinator.Partitioning;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Tests;

public class RegionSplitTests
{
    private static readonly Network Large = Lab.Setup(
        new Scenario
        {
            Topology = new TopologySettings { Nodes = 10_000, Degree = 20 },
        }
    ).Network;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(64)]
    public void Every_region_holds_an_equal_share_of_every_layer(int regions)
    {
        var split = new RegionSplit(Large, regions);
        IReadOnlyList<int>[] shares = [.. Enumerable.Range(0, regions).Select(split.Sensors)];

        Assert.Equal(Enumerable.Range(0, Large.Count), shares.SelectMany(share => share).Order());
        Assert.InRange(Spread(shares.Select(share => share.Count)), 0, 1);
        Assert.All(shares[0].Select(Large.Layer).Distinct(), layer =>
            Assert.InRange(Spread(shares.Select(share => share.Count(sensor => Large.Layer(sensor) == layer))), 0, 1)
        );

        static int Spread(IEnumerable<int> counts) => counts.Max() - counts.Min();
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void Links_join_only_regions_that_are_next_to_each_other(int regions)
    {
        int[] regionOf = Sectors.Assign(Large, [.. Rings.Of(Large)], regions);

        Assert.All(Enumerable.Range(0, Large.Count), sensor =>
            Assert.All(Large.Links.Listeners(sensor).ToArray(), other =>
                Assert.InRange(regionOf[other] - regionOf[sensor], -1, 1)
            )
        );
        Assert.InRange(regionOf.CountBy(region => region).Max(size => size.Value), 0, 1.3 * Large.Count / regions);
    }

    [Fact]
    public void Few_sensors_lie_on_the_border_between_two_regions()
    {
        var split = new RegionSplit(Large, 2);
        Assert.InRange(
            split.Links(0, Large.Links, null).HaloSensors.Length + split.Links(1, Large.Links, null).HaloSensors.Length,
            1,
            Large.Count / 8
        );
    }
}
