namespace Emulator.Nodes.Api;

/// <summary>A point, in metres.</summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
/// <param name="Z">The height, which is 0 in a flat network.</param>
public readonly record struct Location(double X, double Y, double Z = 0);
