using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Computes a run's three lifetimes, all counted in broadcasts: those that reached enough sensors, those sent before
/// the first death, and those sent before the network was partitioned.
/// </summary>
internal sealed class LifetimeTracker(Scenario scenario, Network network, GroundTruth truth)
{
    private readonly InjectionSchedule _schedule = new(scenario);

    public Lifetime Lifetime { get; private set; } = new(Served: 0, FirstDeath: null, Partition: null);

    /// <summary>
    /// Only batteries count here: a crash is not a death, and no fault or movement makes a partition.
    /// </summary>
    public Population Population => new(network.Participants, truth.Alive, truth.Alive - truth.Partitioned.Count);

    /// <summary>Counts a broadcast as served if it reached <c>traffic.coverage</c> of the deployed sensors.</summary>
    public void Add(in ClosedBroadcast broadcast)
    {
        if (broadcast.Served >= Math.Max(1, scenario.Traffic.SensorsToServe(broadcast.Injection.Audience.Deployed)))
            Lifetime = Lifetime with { Served = Lifetime.Served + 1 };
    }

    public void RecordDeath(SimTime time, int broadcastsSent)
    {
        if (Lifetime.FirstDeath is null && IsDuringTraffic(time, broadcastsSent))
            Lifetime = Lifetime with { FirstDeath = broadcastsSent };
    }

    /// <summary>Returns true the first time that it finds the network partitioned.</summary>
    public bool DetectPartition(SimTime now, int broadcastsSent)
    {
        if (Lifetime.Partition is not null || !Population.IsPartitioned || !IsDuringTraffic(now, broadcastsSent))
            return false;
        Lifetime = Lifetime with { Partition = broadcastsSent };
        return true;
    }

    /// <summary>
    /// No broadcast is sent while a run waits for its last deadline, so a death in that time has no count of
    /// broadcasts.
    /// </summary>
    private bool IsDuringTraffic(SimTime time, int broadcastsSent) => time <= _schedule.TimeOf(broadcastsSent + 1);
}
