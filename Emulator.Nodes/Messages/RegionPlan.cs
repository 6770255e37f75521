using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Messages;

/// <summary>Everything that a region starts from.</summary>
/// <param name="Region">The number of this region.</param>
/// <param name="Regions">The number of regions in the run.</param>
/// <param name="Config">The settings that all regions share.</param>
/// <param name="Sensors">The sensor in each slot.</param>
/// <param name="Costs">The distinct energy costs of those sensors.</param>
/// <param name="Links">Who hears whom.</param>
/// <param name="Dispatcher">How the sensors' actors are scheduled.</param>
internal sealed record RegionPlan(
    int Region,
    int Regions,
    RunConfig Config,
    ImmutableArray<SensorPlan> Sensors,
    ImmutableArray<EnergyCosts> Costs,
    RegionLinks Links,
    SensorDispatcher Dispatcher = SensorDispatcher.Inline
);

/// <summary>
/// One sensor's hardware. <paramref name="CostIndex"/> is an index into <see cref="RegionPlan.Costs"/>, and
/// <paramref name="NoiseLevel"/> is its noise floor under the SINR model, in hundredths of a dBm.
/// </summary>
internal readonly record struct SensorPlan(
    SensorId Id,
    Energy Battery,
    double Range,
    int CostIndex,
    int NoiseLevel = 0
);

/// <summary>The part of a scenario that sensors and the radio medium need.</summary>
internal sealed record RunConfig(
    long Seed,
    ProtocolSettings Protocol,
    SensorId Source,
    RadioConfig Radio,
    SimTime Interval,
    SimTime Deadline,
    int PayloadBytes,
    TraceFilter? Trace,
    bool TracksReceivers = false,
    TrafficPattern Pattern = TrafficPattern.SourceBroadcast
)
{
    public bool Collects => Pattern == TrafficPattern.Collect;

    /// <summary>
    /// The size of the frame whose cost decides whether a sensor can still relay, and whether it is alive.
    /// </summary>
    public int DataFrameBytesOnAir => Radio.BytesOnAir(FrameMeter.HeaderBytes + PayloadBytes);
}
