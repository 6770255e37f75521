using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Where links change, finds the sensors that never come within reach, and a source that stays alone.
/// </summary>
/// <param name="network">The network at the start.</param>
/// <param name="dynamics">Its links as they are now.</param>
/// <param name="truth">Which sensors are alive.</param>
/// <param name="periodS">The time after which the movement starts again, if it does.</param>
internal sealed class ReachTracker(Network network, NetworkDynamics dynamics, GroundTruth truth, decimal? periodS)
{
    /// <summary>Steps need not divide the period, so one period may skip a position that a later one has.</summary>
    private const int Periods = 10;

    /// <summary>Fading never ends, so a source counts as alone for good after this many fading times.</summary>
    private const int FadingTimes = 100;

    private readonly List<int> _neverReached = network.IsMobile
        ? [.. Enumerable.Range(0, network.Count).Where(sensor => !network.IsReachable(sensor))]
        : [];
    private SimTime _lastWithNeighbour;

    /// <summary>Whether the source has no living neighbour, and no change of links will bring it one.</summary>
    public bool IsSourceAloneForGood { get; private set; }

    /// <summary>Must be called at every horizon.</summary>
    public void Update(SimTime now)
    {
        if (!network.IsMobile)
            return;
        _neverReached.RemoveAll(truth.CanBeReached);
        int[] neighbours = [.. dynamics.FaultFreeLinks.Listeners(network.Source)];
        if (Array.Exists(neighbours, sensor => truth.DiedAt(sensor) is null))
            _lastWithNeighbour = now;
        SimTime alone = now - _lastWithNeighbour;
        IsSourceAloneForGood =
            alone.Seconds > FadingTimes * (dynamics.FadingTime?.Seconds ?? 0)
            && (periodS is null ? dynamics.HasMovementEnded : alone.Seconds > Periods * periodS)
            && (network.Deployment.Trace is not { } trace || now > trace.End);
    }

    public IEnumerable<string> Warnings(RunResult result)
    {
        if (IsSourceAloneForGood && result is { Ended: Ending.Partition, Lifetime.Partition: null })
        {
            string change =
                network.Deployment.Trace is not null ? "trace"
                : dynamics.FadingTime is null ? "movement"
                : "fading";
            yield return $"Traffic stopped because the source has no living neighbour, and the {change} brings it "
                + "none. Batteries did not partition the network, so the lifetime does not measure them.";
        }

        if (_neverReached.Count > 0)
        {
            yield return $"{_neverReached.Count:N0} of the {network.Count:N0} sensors never came within reach of the "
                + $"source, and count as missing every broadcast: {NameList.Of(_neverReached.Select(network.Id))}.";
        }
    }
}
