using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>Sums the frames sent and the energy spent, as the regions report them.</summary>
internal sealed class EnergyLedger(Network network, EnergySettings energy)
{
    private readonly Int128 _initial = Enumerable
        .Range(0, network.Count)
        .Aggregate(Int128.Zero, (sum, sensor) => sum + network.InitialEnergy(sensor, energy).Quanta);
    private FrameTotals _data;
    private FrameTotals _control;
    private Int128 _idle;
    private Int128 _drained;

    public double ShareSpent => _initial == 0 ? 0 : (double)Spent / (double)_initial;

    public FrameMetrics Frames => new(Counts(_data), Counts(_control));

    public EnergyMetrics Energy =>
        new(
            energy.ToUnits(_initial),
            energy.ToUnits(Spent),
            energy.ToUnits(_initial - Spent),
            energy.ToUnits(_data.Spent),
            energy.ToUnits(_control.Spent),
            energy.ToUnits(_idle),
            energy.ToUnits(_drained)
        );

    private Int128 Spent => _data.Spent + _control.Spent + _idle + _drained;

    public void Add(HorizonReport report)
    {
        _data = _data + report.Data;
        _control = _control + report.Control;
        _idle = _idle + report.Idle;
        _drained = _drained + report.Drained;
    }

    /// <summary>
    /// The batteries are counted apart from the spending, so a fault in the emulator shows here and not in a paper.
    /// </summary>
    public void Audit(IReadOnlyList<FinalStateReport> finalStates)
    {
        _idle = finalStates.Aggregate(_idle, (sum, report) => sum + report.Idle);
        Int128 left = finalStates
            .SelectMany(report => report.Sensors)
            .Aggregate(Int128.Zero, (sum, sensor) => sum + sensor.Battery.Quanta);
        if (Spent + left != _initial)
        {
            throw new InvalidOperationException(
                $"The ledger does not balance: {_initial} quanta at the start, {Spent} spent and {left} left."
            );
        }
    }

    private static FrameCounts Counts(FrameTotals traffic) =>
        new(traffic.Sent, traffic.Heard, traffic.Bytes, traffic.Lost, traffic.Collided, traffic.Dropped);
}
