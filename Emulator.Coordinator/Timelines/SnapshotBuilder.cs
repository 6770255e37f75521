using System.Collections.Immutable;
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
    private readonly Dictionary<int, ImmutableArray<SensorId>> _idsByRegion = [];
    private readonly SensorSample[] _samples =
    [
        .. Enumerable
            .Range(0, network.Count)
            .Select(sensor => SensorSample.Of(hasLatest: false, network.InitialEnergy(sensor, scenario.Energy))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int region, RegionSamples samples)
    {
        _idsByRegion.TryAdd(region, samples.Ids);
        ImmutableArray<SensorId> ids = _idsByRegion[region];
        for (int slot = 0; slot < ids.Length; slot++)
            _samples[ids[slot].Index] = samples.Rows[slot];
    }

    public void Update(in SensorFinalState sensor) =>
        _samples[sensor.Id.Index] = SensorSample.Of(sensor.HasLatest, sensor.Battery);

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
        for (int sensor = 0; sensor < _samples.Length; sensor++)
        {
            up += truth.IsUp(sensor) ? 1 : 0;
            sum += _samples[sensor].Battery.Quanta;
            if (network.HasBattery(sensor) && truth.DiedAt(sensor) is null)
                lowest = Math.Min(lowest, _samples[sensor].Battery.Quanta);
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
            shown.Column(sensor => _samples[sensor].Battery.Quanta / _quantaPerUnit),
            shown.Column(sensor => (byte)StateOf(sensor, broadcasts)),
            scenario.Mobility is null ? null : Rounding.Places(shown.Column(sensor => dynamics.Positions![sensor]))
        );

    private SensorState StateOf(int sensor, int broadcasts)
    {
        if (!network.TakesPart(sensor))
            return SensorState.TakesNoPart;
        if (!truth.IsUp(sensor))
            return truth.DiedAt(sensor) is null ? SensorState.Crashed : SensorState.Dead;
        bool lacksLatest = readings?.LacksLatest(sensor) ?? (broadcasts > 0 && !_samples[sensor].HasLatest);
        return (truth.CanBeReached(sensor) ? 0 : SensorState.OutOfReach)
            | (lacksLatest ? SensorState.LacksBroadcast : 0)
            | (truth.CanRelay(sensor) ? 0 : SensorState.CannotRelay);
    }
}
