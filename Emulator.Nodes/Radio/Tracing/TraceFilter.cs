using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Tracing;

internal enum TraceScope
{
    Everything,
    Transmissions,

    /// <summary>The copies that reach the sensor whose index is <see cref="TraceFilter.Subject"/>.</summary>
    Receiver,

    /// <summary>
    /// How broadcast <see cref="TraceFilter.Subject"/> spreads, or every broadcast if that is 0. Control frames are
    /// left out, and so are copies that a sensor overhears or has no need of.
    /// </summary>
    Spread,
}

/// <summary>Which rows a run traces, from one time up to but not including another.</summary>
internal readonly record struct TraceFilter(TraceScope Scope, SimTime From, SimTime Until, int Subject = 0)
{
    public static TraceFilter Everything { get; } = new(TraceScope.Everything, SimTime.Zero, SimTime.Never);

    public bool Covers(SimTime time) => time >= From && time < Until;
}
