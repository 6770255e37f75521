using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Messages;

/// <summary>Everything that a region starts from.</summary>
/// <param name="Region">Which region this is.</param>
/// <param name="Regions">How many the run has.</param>
/// <param name="Config">What is the same in every region.</param>
/// <param name="Sensors">The sensor in each slot.</param>
/// <param name="Costs">The different prices that those sensors pay.</param>
/// <param name="Links">Who hears whom.</param>
internal sealed record RegionPlan(
    int Region,
    int Regions,
    RunConfig Config,
    ImmutableArray<SensorPlan> Sensors,
    ImmutableArray<EnergyCosts> Costs,
    RegionLinks Links
);

/// <summary>One sensor's hardware. <paramref name="CostIndex"/> is a place in <see cref="RegionPlan.Costs"/>.</summary>
internal readonly record struct SensorPlan(SensorId Id, Energy Battery, double Range, int CostIndex);

/// <summary>The part of a scenario that sensors and the air obey.</summary>
internal sealed record RunConfig(
    long Seed,
    ProtocolSettings Protocol,
    SensorId Source,
    RadioConfig Radio,
    SimTime Interval,
    SimTime Deadline,
    int PayloadBytes,
    bool Trace,
    bool TracksReceivers = false
)
{
    /// <summary>The size of the frame by which a sensor is judged able or alive.</summary>
    public int DataFrameBytesOnAir => Radio.BytesOnAir(FrameMeter.HeaderBytes + PayloadBytes);
}
