using System.Buffers;
using System.Collections.Immutable;
using System.Text;
using System.Text.Json;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.External;

/// <summary>A program that runs a protocol. Only the host can start a process, so it derives from this.</summary>
internal abstract class ProtocolCommand
{
    public abstract CommandDescription Description { get; }

    /// <summary>The program and its arguments.</summary>
    public abstract ImmutableArray<string> Words { get; }

    /// <summary>A hash of its words and files.</summary>
    public abstract string Build { get; }

    /// <summary>Starts a process, and reads its description.</summary>
    public abstract CommandChannel Start();
}

/// <summary>The <c>protocol</c> section of a scenario that gives a command.</summary>
internal sealed record CommandSettings(ProtocolCommand Command) : ProtocolSettings
{
    /// <summary>The value of each declared setting. They are changed only while a scenario is read.</summary>
    public Dictionary<string, object?> Values { get; } =
        Command.Description.Settings.ToDictionary(setting => setting.Name, setting => setting.Default);

    public static CommandSettings FromJson(ProtocolCommand command, string json)
    {
        var settings = new CommandSettings(command);
        var values = JsonElement.Parse(json);
        foreach (DeclaredSetting setting in command.Description.Settings)
            settings.Values[setting.Name] = setting.ParseValue(values.Optional(setting.Name));
        return settings;
    }

    public override Protocol CreateProtocol(Sensor sensor) =>
        throw new NotSupportedException("A command's protocol is created by its region's session.");

    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            foreach (DeclaredSetting setting in Command.Description.Settings)
            {
                json.WritePropertyName(setting.Name);
                FrameJson.Write(json, Values[setting.Name]);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
