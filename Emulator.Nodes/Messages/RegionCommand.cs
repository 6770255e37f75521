using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Messages;

/// <summary>
/// A command from the coordinator. It goes to every region, except that <see cref="UpdateLinks"/> goes to one.
/// </summary>
internal abstract record RegionCommand;

/// <summary>
/// Run everything from <paramref name="From"/> up to but not including <paramref name="Until"/>, then report.
/// </summary>
/// <param name="From">The previous horizon.</param>
/// <param name="Until">The next horizon.</param>
/// <param name="Inject">
/// A broadcast that its origin gets at <paramref name="From"/>. Under <c>collect</c> it only marks an interval's start.
/// </param>
/// <param name="Conditions">The channel's impairments until the next horizon.</param>
/// <param name="Faults">The faults that hit single sensors at <paramref name="From"/>.</param>
/// <param name="WantsSamples">Whether the report must hold every sensor's state.</param>
/// <param name="Origin">The broadcast's origin, unless that is the source.</param>
/// <param name="Readings">The readings that are due before the next horizon, in order of time.</param>
internal sealed record Advance(
    SimTime From,
    SimTime Until,
    Broadcast? Inject,
    ChannelConditions Conditions,
    ImmutableArray<SensorFault> Faults,
    bool WantsSamples = false,
    SensorId? Origin = null,
    ImmutableArray<Reading>? Readings = null
) : RegionCommand;

/// <summary>From the next <see cref="Advance"/> on, these are that region's links.</summary>
internal sealed record UpdateLinks(int Region, RegionLinks Links) : RegionCommand;

internal enum SensorFaultKind
{
    Crash,
    Reboot,

    /// <summary>Takes <see cref="SensorFault.Amount"/> quanta.</summary>
    Drain,

    /// <summary>From now on the clock gains <see cref="SensorFault.Amount"/> parts per billion.</summary>
    Drift,

    /// <summary>The sensor is not there yet, so its next boot is its first. A crash follows at once.</summary>
    Absent,

    /// <summary>From now on <see cref="SensorFault.Amount"/> parts per billion of its data frames are lost.</summary>
    Mute,
}

internal readonly record struct SensorFault(SensorId Sensor, SensorFaultKind Kind, long Amount = 0);

/// <summary>Pause, unless the horizon is finished, and answer with <see cref="RegionPaused"/>.</summary>
internal sealed record Halt : RegionCommand;

/// <summary>To paused regions: go on up to this time in place of the horizon, and then report.</summary>
internal sealed record StopAt(SimTime Time) : RegionCommand;

/// <summary>
/// That region may send its next full trace. The others send theirs now, since no row can be written until every region
/// has passed its time.
/// </summary>
internal sealed record TraceTaken(int Region) : RegionCommand;

/// <summary>Report every sensor's final state.</summary>
internal sealed record CollectFinalState : RegionCommand;
