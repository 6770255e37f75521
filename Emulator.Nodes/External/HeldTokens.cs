using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.External;

/// <summary>
/// The broadcasts that a sensor has been given since it booted. On the wire a broadcast is only a number, so without
/// this a sensor could deliver one that never reached it.
/// </summary>
internal sealed class HeldTokens
{
    private NumberSet _broadcasts;

    public void Add(Broadcast broadcast) => _broadcasts.Add(broadcast.Number);

    public void Add(CommandFrame frame)
    {
        if (frame.Broadcast is { } broadcast)
            Add(broadcast);
    }

    public Broadcast Broadcast(JsonElement value)
    {
        int number = value.AsInt("a broadcast", min: 1);
        return _broadcasts.Contains(number)
            ? new Broadcast(number)
            : throw new FormatException($"this sensor has not been given broadcast {number} since it booted");
    }
}
