using System.Buffers;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.External;

/// <summary>Writes the lines that go to a command.</summary>
internal sealed class RoundWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    // Each distinct frame is listed once in a round, so that the command decodes it once for all its listeners.
    private readonly OrderedDictionary<string, int> _frames = [];
    private readonly Utf8JsonWriter _json;
    private bool _isInRound;

    public RoundWriter() => _json = new Utf8JsonWriter(_buffer, new JsonWriterOptions { SkipValidation = true });

    /// <summary>The number of the latest round, counted from 1.</summary>
    public long Round { get; private set; }

    public void Dispose() => _json.Dispose();

    /// <summary>Writes what all sensors have in common, as any one of them sees it.</summary>
    public void WriteStart(long seed, CommandSettings settings, Sensor sensor)
    {
        _json.WriteStartObject();
        _json.WriteStartObject("start");
        Property("seed", seed);
        _json.WritePropertyName("settings");
        _json.WriteRawValue(settings.ToJson());
        Property("longest_hop", sensor.LongestHop);
        Property("frames_can_collide", sensor.FramesCanCollide);
        Property("frames_can_fade", sensor.FramesCanFade);
        Property("check_interval", sensor.CheckInterval);
        Property("max_power_dbm", sensor.MaxPowerDbm);
        Property("traffic_pattern", CommandDescription.NameOf(sensor.TrafficPattern));
        Property("traffic_interval", sensor.TrafficInterval);
        Property("traffic_deadline", sensor.TrafficDeadline);
        Property("data_frame_bytes", sensor.DataFrameBytes);
        _json.WriteEndObject();
        EndLine();
    }

    /// <summary>Writes the four items that every event begins with. The caller adds the others.</summary>
    public void BeginEvent(ReadOnlySpan<byte> type, Sensor sensor)
    {
        if (!_isInRound)
        {
            _isInRound = true;
            _json.WriteStartObject();
            _json.WriteNumber("round"u8, ++Round);
            _json.WriteStartArray("events"u8);
        }

        _json.WriteStartArray();
        _json.WriteStringValue(type);
        _json.WriteNumberValue(sensor.Id.Index);
        _json.WriteNumberValue(sensor.Now.Microseconds);
        _json.WriteNumberValue(sensor.Battery.Quanta);
    }

    public void Number(long number) => _json.WriteNumberValue(number);

    public void Value(object? value) => FrameJson.Write(_json, value);

    public void Frame(CommandFrame frame)
    {
        _frames.TryAdd(FrameJson.Of(frame), _frames.Count, out int index);
        _json.WriteNumberValue(index);
    }

    public void Signal(SignalStrength? signal) => Value(signal is var (rssi, snr) ? (double[])[rssi, snr] : null);

    public void BootInfo(Sensor sensor, int costIndex, int sends)
    {
        _json.WriteStartObject();
        Property("is_source", sensor.IsSource);
        Property("range", sensor.Range);
        Property("position", sensor.Position);
        Property("boot_count", sensor.BootCount);
        Property("sends", sends);
        Property("pays_for_every_copy", sensor.PaysForEveryCopy);
        Property("price_list", costIndex);
        Property("cost_to_transmit", sensor.CostToTransmit(FrameClass.Data, sensor.DataFrameBytes).Quanta);
        Property("cost_to_receive", sensor.CostToReceive(FrameClass.Data, sensor.DataFrameBytes).Quanta);
        _json.WriteStartObject("storage");
        foreach (var (name, number) in sensor.Storage.Entries)
            Property(name, number);
        _json.WriteEndObject();
        _json.WriteEndObject();
    }

    public void EndEvent() => _json.WriteEndArray();

    public void SendRound(CommandChannel channel)
    {
        _json.WriteEndArray();
        _json.WriteStartArray("frames"u8);
        foreach (string frame in _frames.Keys)
            _json.WriteRawValue(frame, skipInputValidation: true);
        _json.WriteEndArray();
        _frames.Clear();
        _isInRound = false;
        Send(channel);
    }

    public void SendAnswer(CommandChannel channel, object? answer)
    {
        _json.WriteStartObject();
        Property("answer", answer);
        Send(channel);
    }

    private void Property(string name, object? value)
    {
        _json.WritePropertyName(name);
        Value(value);
    }

    private void EndLine()
    {
        _json.WriteEndObject();
        _json.Flush();
        _json.Reset();
        _buffer.Write("\n"u8);
    }

    private void Send(CommandChannel channel)
    {
        EndLine();
        channel.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }
}
