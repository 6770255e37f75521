using Emulator.Nodes.Api;

namespace Emulator.Nodes.Frames;

/// <summary>A frame of a protocol that runs as a command. All its kinds share this one type.</summary>
/// <param name="Kind">One of the kinds that the command has declared.</param>
/// <param name="Values">The value of each field. Nothing changes them.</param>
internal sealed record CommandFrame(FrameKind Kind, object?[] Values) : Frame
{
    /// <summary>The broadcast that it carries, if any.</summary>
    public Broadcast? Broadcast { get; } = FindBroadcast(Values);

    /// <summary>Its text on the wire, once a listener has needed it. Threads that race write the same text.</summary>
    public string? Json { get; set; }

    private static Broadcast? FindBroadcast(object?[] values)
    {
        foreach (object? value in values)
        {
            if ((value is object?[] parts ? FindBroadcast(parts) : value as Broadcast) is { } found)
                return found;
        }

        return null;
    }
}
