using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Tests;

public class LinkEstimatorTests
{
    private static readonly SensorId Neighbour = new(7);

    [Fact]
    public void It_follows_a_link_that_changes_while_the_sequence_numbers_wrap()
    {
        var links = new LinkEstimator();

        for (int frame = 0; frame < 400; frame += 4)
            links.Hear(Neighbour, (byte)frame);
        double before = links.Pdr(Neighbour);
        for (int frame = 400; frame < 600; frame++)
            links.Hear(Neighbour, (byte)frame);

        Assert.Equal(0.25, before, tolerance: 0.01);
        Assert.Equal(1, links.Pdr(Neighbour), tolerance: 0.02);
    }

    [Fact]
    public void Announced_probes_that_never_come_count_as_lost_and_a_repeated_one_counts_once()
    {
        var links = new LinkEstimator();

        links.Hear(Neighbour, sequence: 0, toFollow: 9);
        links.Hear(Neighbour, sequence: 0, toFollow: 9);

        Assert.Equal(0.1, links.Pdr(Neighbour), tolerance: 1e-6);
    }

    [Theory]
    [InlineData(20, 2, 1)]
    [InlineData(0.5, 1, 0.5)]
    [InlineData(20, 10, 0.2)]
    public void Signal_strength_leads_unless_most_frames_are_lost(double snrDb, int oneIn, double expected)
    {
        var links = new LinkEstimator(() => new SignalStrength(snrDb - 107, snrDb));

        for (int frame = 0; frame < 200; frame += oneIn)
            links.Hear(Neighbour, (byte)frame);

        Assert.Equal(expected, links.Pdr(Neighbour), tolerance: 0.02);
    }
}
