namespace Emulator.Coordinator.Checks;

/// <summary>What a check found wrong, with the indices of the sensors concerned.</summary>
internal sealed record Finding(string Check, IReadOnlyList<int> Sensors, string Message);
