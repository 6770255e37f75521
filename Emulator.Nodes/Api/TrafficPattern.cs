namespace Emulator.Nodes.Api;

/// <summary>The application's traffic, as <c>traffic.pattern</c> and <c>traffic.origins</c> choose it.</summary>
[Flags]
public enum TrafficPattern
{
    /// <summary>Broadcasts, all of which start at the source.</summary>
    SourceBroadcast = 1,

    /// <summary>Broadcasts from any sensor. A protocol that serves them serves the source's too.</summary>
    Broadcast = SourceBroadcast | 2,

    /// <summary>Readings, which must reach the source.</summary>
    Collect = 4,
}
