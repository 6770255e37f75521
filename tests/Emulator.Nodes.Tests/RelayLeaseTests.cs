using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Tests;

public class RelayLeaseTests
{
    [Theory]
    [InlineData(64)]
    [InlineData(8)]
    [InlineData(4)]
    public void A_lease_doubles_only_if_the_last_one_ended_recently(int maxLease)
    {
        var tuning = new BackboneTuning { MinLease = 2, MaxLease = maxLease };
        var lease = new RelayLease(tuning, notices: 0);

        int first = LengthOfNext(lease);
        int soonAfter = LengthOfNext(lease);
        for (int broadcast = 0; broadcast < tuning.History; broadcast++)
            lease.Tick();
        int longAfter = LengthOfNext(lease);

        Assert.Equal((2, 4, 2), (first, soonAfter, longAfter));
    }

    private static int LengthOfNext(RelayLease lease)
    {
        lease.TryAddCopy();
        int broadcasts = 0;
        while (!lease.Tick())
            broadcasts++;
        return broadcasts;
    }
}
