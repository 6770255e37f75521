using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.External;

/// <summary>
/// A region's conversation with its command. A round sends one event for each waiting sensor, and reads lines until
/// the command has handled them all.
/// </summary>
internal sealed class CommandSession : IDisposable
{
    public const int MaxActionsPerEvent = 100_000;

    private readonly RoundWriter _writer = new();
    private readonly long _seed;
    private readonly CommandSettings _settings;
    private readonly CommandChannel _channel;
    private readonly Dictionary<int, CommandProtocol> _askedByIndex = [];
    private readonly List<CommandProtocol> _asked = [];
    private bool _hasStarted;
    private int _extensionsLeft;
    private JsonElement _question;
    private object? _answer;

    public CommandSession(long seed, CommandSettings settings)
    {
        _seed = seed;
        _settings = settings;
        Next = new CommandRound(settings.Command.Description, _writer);
        _channel = settings.Command.Start();
    }

    public CommandRound Next { get; }

    public CommandChannel Channel => _channel;

    /// <summary>The sensors of the round that was sent last.</summary>
    public IReadOnlyList<CommandProtocol> Asked => _asked;

    public void Dispose()
    {
        _channel.Dispose();
        _writer.Dispose();
    }

    public Protocol CreateProtocol(Sensor sensor, int slot, int costIndex)
    {
        if (!_hasStarted)
            _writer.WriteStart(_seed, _settings, sensor);
        _hasStarted = true;
        return new CommandProtocol(sensor, slot, Next) { CostIndex = costIndex };
    }

    public void SendRound()
    {
        _asked.Clear();
        _askedByIndex.Clear();
        _asked.AddRange(Next.Waiting);
        Next.Waiting.Clear();
        foreach (CommandProtocol sensor in _asked)
            _askedByIndex[sensor.Id.Index] = sensor;
        _extensionsLeft = _asked.Count;
        _channel.ExpectReply(true);
        _writer.SendRound(_channel);
    }

    /// <summary>Reads actions until a sensor has a question, and returns that sensor, or null at the end.</summary>
    public CommandProtocol? ReadReply()
    {
        while (true)
        {
            ReadOnlySpan<byte> line = _channel.ReadLine();
            try
            {
                JsonElement reply = ReadActions(line);
                if (reply.Optional("ask") is { } question)
                    return SensorOf(_question = question, "a question");
                if (reply.Optional("more")?.AsBool("more") != true)
                    break;
                if (_extensionsLeft-- == 0)
                    throw new FormatException("it has more lines with \"more\" than the round has events");
                _channel.ExpectReply(true);
            }
            catch (FormatException exception)
            {
                throw WireException.BadLine(exception.Message, line);
            }
        }

        _channel.ExpectReply(false);
        return null;
    }

    /// <summary>Called in the step of the sensor that has the question.</summary>
    public void Answer(CommandProtocol sensor) => _answer = sensor.Answer(_question);

    /// <summary>The answer is null if the sensor has failed.</summary>
    public void SendAnswer()
    {
        _writer.SendAnswer(_channel, _answer);
        _answer = null;
    }

    /// <summary>Gives the command's failure to the sensor that it most likely concerns, and returns that.</summary>
    public CommandProtocol Blame(WireException failure)
    {
        _channel.Dispose();
        SensorEventKind kind = _channel.HasTimedOut ? SensorEventKind.CommandTimedOut : SensorEventKind.CommandFailed;

        // A command whose input is closed in the middle of a handler may say where it was, in a last action.
        foreach (CommandProtocol sensor in _asked)
        {
            if (_channel.HasTimedOut && LastTrace(sensor) is { } trace)
            {
                sensor.Failure = new ProtocolFailure(kind, failure.Message, trace);
                return sensor;
            }
        }

        CommandProtocol? known = _asked.Count == 1 ? _asked[0] : _askedByIndex.GetValueOrDefault(_channel.LastSensor);
        string doubt = known is not null
            ? ""
            : $"\nIt had the events of {_asked.Count:N0} sensors, of which this is the first. To find the one at "
                + $"fault, run again with the environment variable {CommandChannel.RoundSizeVariable}=1.";
        CommandProtocol blamed = known ?? _asked[0];
        blamed.Failure = new ProtocolFailure(kind, failure.Message + doubt, _channel.ErrorOutput);
        return blamed;
    }

    private static string? LastTrace(CommandProtocol sensor)
    {
        try
        {
            return sensor.Pending is [.., var last] && last.GetArrayLength() == 4 && last[0].AsString("") == "fail"
                ? last[3].AsString("trace")
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private JsonElement ReadActions(ReadOnlySpan<byte> line)
    {
        JsonElement reply = WireJson.ParseObject(line).WithKeys("a reply", "round", "actions", "ask", "more");
        if (reply.Required("round").AsLong("round") != _writer.Round)
            throw new FormatException($"the reply to round {_writer.Round} was due");
        foreach (JsonElement action in reply.Required("actions").AsList("actions"))
        {
            List<JsonElement> pending = SensorOf(action, "an action").Pending;
            if (pending.Count == MaxActionsPerEvent)
                throw new FormatException($"one event has more than {MaxActionsPerEvent:N0} actions");
            pending.Add(action);
        }

        return reply;
    }

    private CommandProtocol SensorOf(JsonElement call, string what)
    {
        if (call.ValueKind != JsonValueKind.Array || call.GetArrayLength() < 2)
            throw call.Unexpected(what, "a list that begins with its name and its sensor");
        return _askedByIndex.GetValueOrDefault(call[1].AsInt("a sensor", min: 0))
            ?? throw new FormatException($"{call.Quoted()} is for a sensor that has no event in this round");
    }
}
