using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>The links and faults between two horizons.</summary>
/// <param name="Links">The links that there would be with no fault.</param>
/// <param name="Positions">Where the sensors are, if that is known.</param>
/// <param name="Faults">The active faults.</param>
internal sealed record NetworkEpoch(LinkTable Links, Position[]? Positions, Fault[] Faults)
{
    public bool Connects(int from, int to) => Links.Has(from, to) && FaultThatCuts(from, to) is null;

    /// <summary>The share of frames that a link delivers without faults, which is 0 if there is no link.</summary>
    public double Prr(int from, int to) =>
        Links.Listeners(from).BinarySearch(to) is >= 0 and int place
            ? (double)Links.Prr(from, place) / RegionLinks.PrrScale
            : 0;

    public Fault? FaultThatCuts(int from, int to) => FaultThatLeaves(from, to, prr: null);

    /// <summary>A fault that jams the receiver, or else one that loses copies everywhere.</summary>
    public Fault? FaultThatLoses(int from, int to) =>
        FaultThatLeaves(from, to, prr: 0) ?? Array.Find(Faults, fault => fault.Affect(default).Loss > 0);

    public Fault? FaultThatDelays() => Array.Find(Faults, fault => fault.Affect(default).Delay.Microseconds > 0);

    public Fault? FaultThatMutes(int sensor) =>
        Array.Find(Faults, fault => fault.MutedShare > 0 && fault.Sensors.Contains(sensor));

    private Fault? FaultThatLeaves(int from, int to, int? prr)
    {
        foreach (Fault fault in Faults)
        {
            if (fault.ChangesLinks && fault.Affect(from, to, RegionLinks.PrrScale, Positions) == prr)
                return fault;
        }

        return null;
    }
}
