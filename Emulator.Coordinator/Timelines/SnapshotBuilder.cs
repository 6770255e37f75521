using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Timelines;

/// <summary>Joins what the sensors last reported with what only the coordinator knows.</summary>
internal sealed class SnapshotBuilder(
    RunSetup setup,
    NetworkDynamics dynamics,
    GroundTruth truth,
    DisplayedSensors shown
)
{
    private readonly Network _network = setup.Network;
    private readonly double _quantaPerUnit = setup.Scenario.Energy.ToEnergy(1).Quanta;
    private readonly long[] _left =
    [
        .. Enumerable
            .Range(0, setup.Network.Count)
            .Select(sensor => setup.Network.InitialEnergy(sensor, setup.Scenario.Energy).Quanta),
    ];
    private readonly bool[] _hasLatest = new bool[setup.Network.Count];

    public void Update(ReadOnlySpan<SensorSample> sensors)
    {
        foreach (SensorSample sensor in sensors)
        {
            _left[sensor.Id.Index] = sensor.Battery.Quanta;
            _hasLatest[sensor.Id.Index] = sensor.HasLatest;
        }
    }

    /// <summary>
    /// The mean is over all batteries, so that it follows the ledger. The lowest is among the living, or it would stay
    /// at 0.
    /// </summary>
    public Sample Sample(SimTime now, int broadcasts, int relays, FrameMetrics frames)
    {
        Int128 sum = 0;
        long lowest = long.MaxValue;
        int up = 0;
        for (int sensor = 0; sensor < _left.Length; sensor++)
        {
            up += truth.IsUp(sensor) ? 1 : 0;
            sum += _left[sensor];
            if (_network.HasBattery(sensor) && truth.DiedAt(sensor) is null)
                lowest = Math.Min(lowest, _left[sensor]);
        }

        int batteries = _network.Reachable - 1;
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
            shown.Column(sensor => _left[sensor] / _quantaPerUnit),
            shown.Column(sensor => (byte)StateOf(sensor, broadcasts)),
            setup.Scenario.Mobility is null
                ? null
                : Rounding.Places(shown.Column(sensor => dynamics.Positions![sensor]))
        );

    private SensorState StateOf(int sensor, int broadcasts)
    {
        if (!_network.IsReachable(sensor))
            return SensorState.TakesNoPart;
        if (!truth.IsUp(sensor))
            return truth.DiedAt(sensor) is null ? SensorState.Crashed : SensorState.Dead;
        return (truth.CanBeReached(sensor) ? 0 : SensorState.OutOfReach)
            | (broadcasts == 0 || _hasLatest[sensor] ? 0 : SensorState.LacksBroadcast)
            | (truth.CanRelay(sensor) ? 0 : SensorState.CannotRelay);
    }
}
