using Emulator.Coordinator.Scenarios;

namespace Emulator.Host.Formats.Deployments;

/// <summary>The movement that a topology file gives its sensors.</summary>
/// <param name="Path">The file that holds it, which may be the topology file itself.</param>
/// <param name="Format">That file's format.</param>
/// <param name="Where">The place in the topology file that says so.</param>
internal sealed record MovementReference(string Path, MovementFormat Format, string Where);
