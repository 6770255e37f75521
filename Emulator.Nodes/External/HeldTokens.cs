using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.External;

/// <summary>
/// The broadcasts and readings that a sensor has been given since it booted. On the wire they are only numbers, so
/// without this a sensor could deliver one that never reached it.
/// </summary>
internal sealed class HeldTokens
{
    /// <summary>Far more than a sensor's memory holds. It keeps a long run's memory from growing.</summary>
    private const int MaxReadings = 16_384;

    private NumberSet _broadcasts;
    private Dictionary<(int Origin, int Sequence), Reading>? _readings;
    private Queue<(int Origin, int Sequence)>? _oldestFirst;

    public void Add(Broadcast broadcast) => _broadcasts.Add(broadcast.Number);

    /// <summary>
    /// The wire cannot say which copy a sensor passes on, so its hops are those of the last one for it.
    /// </summary>
    public void Add(Reading reading, bool isOverheard = false)
    {
        var key = (reading.Origin.Index, reading.Sequence);
        if ((_readings ??= []).TryAdd(key, reading))
            (_oldestFirst ??= []).Enqueue(key);
        else if (!isOverheard)
            _readings[key] = reading;
        if (_readings.Count > MaxReadings)
            _readings.Remove(_oldestFirst!.Dequeue());
    }

    public void Add(CommandFrame frame, bool isOverheard)
    {
        if (frame.Broadcast is { } broadcast)
            Add(broadcast);
        else if (frame.Reading is { } reading)
            Add(reading, isOverheard);
    }

    public Reading Reading(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() != 2)
            throw value.Unexpected("a reading", "[origin, sequence]");
        return _readings?.GetValueOrDefault((value[0].AsInt("a reading's origin"), value[1].AsInt("its sequence")))
            ?? throw new FormatException(
                $"that reading is not among the last {MaxReadings:N0} that this sensor has been given since it booted"
            );
    }

    public Broadcast Broadcast(JsonElement value)
    {
        int number = value.AsInt("a broadcast", min: 1);
        return _broadcasts.Contains(number)
            ? new Broadcast(number)
            : throw new FormatException($"this sensor has not been given broadcast {number} since it booted");
    }
}
