using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Host.Formats.Deployments;

/// <summary>What a reader made of a topology file.</summary>
/// <param name="Deployment">The sensors, with any positions and links.</param>
/// <param name="Description">How the file was understood. It follows the words "read as".</param>
/// <param name="Warnings">What was left out or may surprise.</param>
internal sealed record TopologyReading(Deployment Deployment, string Description, IReadOnlyList<string> Warnings)
{
    private const int MaxIgnoredNames = 40;

    /// <summary>
    /// Whether the file says what its coordinates are, so that they cannot be degrees taken for metres.
    /// </summary>
    public bool HasKnownUnits { get; init; }

    /// <summary>Whether <c>topology.channel</c> applies to the file.</summary>
    public bool HasChannels { get; init; }

    /// <summary>The movement that the file gives its sensors, if any.</summary>
    public MovementReference? Movement { get; init; }

    /// <summary>An id as the file spells it, which may be in another Unicode form. Null if no sensor has it.</summary>
    public string? Spelling(string? id) =>
        id is null ? null : Array.Find(Deployment.Ids, own => SensorIds.Normalize(own) == SensorIds.Normalize(id));

    /// <summary>Adds to the description the columns or attributes that were not used, if there are any.</summary>
    public TopologyReading Ignoring(IEnumerable<string> names, string label = "ignored") =>
        NameList.Of(names, MaxIgnoredNames) is { Length: > 0 } list
            ? this with
            {
                Description = $"{Description}; {label}: {list}",
            }
            : this;
}
