using System.Runtime.CompilerServices;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Timelines;

/// <summary>Builds snapshots from the sensors' latest samples and the coordinator's ground truth.</summary>
internal sealed class SnapshotBuilder(
    Scenario scenario,
    Network network,
    NetworkDynamics dynamics,
    GroundTruth truth,
    DisplayedSensors shown,
    ReadingTracker? readings
)
{
    private readonly double _quantaPerUnit = scenario.Energy.ToEnergy(1).Quanta;
    private readonly long[] _batteries =
    [
        .. Enumerable.Range(0, network.Count).Select(sensor => network.InitialEnergy(sensor, scenario.Energy).Quanta),
    ];
    private readonly bool[] _hasLatest = new bool[network.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(ReadOnlySpan<SensorSample> sensors)
    {
        foreach (SensorSample sensor in sensors)
        {
            _batteries[sensor.Id.Index] = sensor.Battery.Quanta;
            _hasLatest[sensor.Id.Index] = sensor.HasLatest;
        }
    }

    /// <summary>
    /// The mean energy is over all batteries, so that it agrees with the ledger. The lowest is over the living, since
    /// it would otherwise stay at 0 after the first death.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sample Sample(SimTime now, int broadcasts, int relays, FrameMetrics frames)
    {
        Int128 sum = 0;
        long lowest = long.MaxValue;
        int up = 0;
        for (int sensor = 0; sensor < _batteries.Length; sensor++)
        {
            up += truth.IsUp(sensor) ? 1 : 0;
            sum += _batteries[sensor];
            if (network.HasBattery(sensor) && truth.DiedAt(sensor) is null)
                lowest = Math.Min(lowest, _batteries[sensor]);
        }

        int batteries = network.Participants - 1;
        return new Sample(
            now.Seconds,
            broadcasts,
            truth.Alive,
            up,
            relays,
            lowest == long.MaxValue ? null : lowest / _quantaPerUnit,
            batteries == 0 ? null : Rounding.Significant((double)sum / batteries / _quantaPerUnit, 9),
            frames.Data.Sent,
            frames.Control.Sent
        );
    }

    public Moment Moment(SimTime now, int broadcasts) =>
        new(
            now.Seconds,
            shown.Column(sensor => _batteries[sensor] / _quantaPerUnit),
            shown.Column(sensor => (byte)StateOf(sensor, broadcasts)),
            scenario.Mobility is null ? null : Rounding.Places(shown.Column(sensor => dynamics.Positions![sensor]))
        );

    private SensorState StateOf(int sensor, int broadcasts)
    {
        if (!network.TakesPart(sensor))
            return SensorState.TakesNoPart;
        if (!truth.IsUp(sensor))
            return truth.DiedAt(sensor) is null ? SensorState.Crashed : SensorState.Dead;
        bool lacksLatest = readings?.LacksLatest(sensor) ?? (broadcasts > 0 && !_hasLatest[sensor]);
        return (truth.CanBeReached(sensor) ? 0 : SensorState.OutOfReach)
            | (lacksLatest ? SensorState.LacksBroadcast : 0)
            | (truth.CanRelay(sensor) ? 0 : SensorState.CannotRelay);
    }
}
