namespace Emulator.Nodes.Api;

/// <summary>Names the protocol that a <see cref="ProtocolSettings"/> record stands for.</summary>
/// <param name="name">The value of <c>protocol.name</c>.</param>
/// <param name="description">One sentence for <c>wsnemu list</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ProtocolAttribute(string name, string description) : Attribute
{
    /// <summary>The value of <c>protocol.name</c>.</summary>
    public string Name { get; } = name;

    /// <summary>One sentence for <c>wsnemu list</c>.</summary>
    public string Description { get; } = description;

    /// <summary>The traffic that it can carry. A scenario with other traffic is refused.</summary>
    public TrafficPattern Serves { get; init; } = TrafficPattern.Broadcast;

    /// <summary>Whether the protocol elects relays and declares them.</summary>
    public bool HasBackbone { get; init; }

    /// <summary>
    /// Whether its backbone may rest on links that go one way. If not, the checks hold it to two-way links only.
    /// </summary>
    public bool UsesOneWayLinks { get; init; }

    /// <summary>
    /// Whether it needs <see cref="Sensor.Signal"/>. If so, a radio model that has none is refused before the run.
    /// </summary>
    public bool NeedsSignalStrength { get; init; }
}
