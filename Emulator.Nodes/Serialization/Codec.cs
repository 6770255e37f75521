namespace Emulator.Nodes.Serialization;

/// <summary>How one type is written and read.</summary>
internal sealed record Codec<T>(Action<WireWriter, T> Write, Func<WireReader, T> Read);
