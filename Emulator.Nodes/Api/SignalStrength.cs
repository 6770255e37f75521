namespace Emulator.Nodes.Api;

/// <summary>How strongly a frame arrived, to a hundredth of a decibel.</summary>
/// <param name="RssiDbm">The frame's own received power, without noise or interference.</param>
/// <param name="SnrDb">How far that is above this sensor's noise floor.</param>
public readonly record struct SignalStrength(double RssiDbm, double SnrDb);
