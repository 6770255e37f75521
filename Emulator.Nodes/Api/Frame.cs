namespace Emulator.Nodes.Api;

/// <summary>
/// What a sensor transmits. Derive a positional record whose parameters are <c>bool</c>, <c>byte</c>, <c>int</c>,
/// <c>long</c>, <c>ulong</c>, <c>Int128</c>, <c>double</c>, <c>string</c>, enums, <see cref="Broadcast"/>,
/// <see cref="Reading"/>, other such records, or nullable values and <c>ImmutableArray</c>s of these. The runtime
/// encodes it to find its size.
/// </summary>
/// <remarks>
/// A frame that carries a broadcast or a reading is a data frame, and any other is a control frame. Receivers get a
/// decoded copy of each transmission. A record compares an <c>ImmutableArray</c> by reference, so two transmissions
/// that hold one are never equal unless you write your own <c>Equals</c>.
/// </remarks>
public abstract record Frame;
