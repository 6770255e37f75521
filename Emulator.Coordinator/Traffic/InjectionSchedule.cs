using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Traffic;

/// <summary>When each broadcast is injected at the source, and when its deadline passes. Numbers start at 1.</summary>
/// <param name="traffic">The traffic section of a resolved scenario.</param>
internal sealed class InjectionSchedule(TrafficSettings traffic)
{
    public SimTime TimeOf(long broadcast) => traffic.Interval * broadcast;

    /// <summary>The first moment at which a delivery of this broadcast is late.</summary>
    public SimTime ClosingTimeOf(long broadcast) => TimeOf(broadcast) + traffic.Deadline!.Value + new SimTime(1);

    /// <summary>How many broadcasts are due at or before a time.</summary>
    public long CountUpTo(SimTime time) => time.Microseconds / traffic.Interval.Microseconds;

    /// <summary>The number of the first broadcast that is due at or after a time.</summary>
    public long FirstFrom(SimTime time) => time <= SimTime.Zero ? 1 : CountUpTo(time - new SimTime(1)) + 1;
}
