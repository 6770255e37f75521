using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.External;

/// <summary>
/// The proxy for one sensor's protocol in a command's process. A handler only adds its event to the next round. The
/// sensor then waits, and <see cref="FinishHandler"/> does what the command replied.
/// </summary>
internal sealed class CommandProtocol(Sensor sensor, int slot, CommandRound round) : Protocol(sensor)
{
    private readonly CommandActions _actions = new(sensor, round.Description);
    private Location? _position;

    // The event loop cannot count these, because it stops after each.
    private (SimTime Time, int Count) _timers;

    public int Slot => slot;

    public SensorId Id => Sensor.Id;

    /// <summary>The actions that have come and have not been carried out.</summary>
    public List<JsonElement> Pending { get; } = [];

    /// <summary>The number of this sensor's energy costs, which others with the same costs share.</summary>
    public int CostIndex { get; init; }

    /// <summary>Why its handler will never finish, if the command has failed.</summary>
    public ProtocolFailure? Failure { get; set; }

    public override void OnBoot()
    {
        _position = Sensor.Position;
        RoundWriter writer = Begin("boot"u8);
        writer.BootInfo(Sensor, CostIndex, Sensor.SendCount);
        writer.EndEvent();
    }

    public override void OnFrame(SensorId sender, Frame frame) => Heard(Begin("frame"u8), sender, frame).EndEvent();

    public override void OnOverhear(SensorId sender, SensorId destination, Frame frame)
    {
        if (!round.Description.Overhears)
            return;
        RoundWriter writer = Heard(Begin("overhear"u8), sender, frame);
        writer.Number(destination.Index);
        writer.EndEvent();
    }

    public override void OnSendCompleted(SendResult result)
    {
        RoundWriter writer = Begin("send_completed"u8);
        writer.Number(result.Id.Number);
        writer.Frame((CommandFrame)result.Frame);
        writer.Value(result.Destination);
        writer.Value(JsonNamingPolicy.SnakeCaseLower.ConvertName(result.Outcome.ToString()));
        writer.Number(result.Transmissions);
        writer.EndEvent();
    }

    public override void OnTimer(int timer)
    {
        _timers = (Sensor.Now, Sensor.Now == _timers.Time ? _timers.Count + 1 : 1);
        ProtocolContract.CheckTimerCount(_timers.Count);
        RoundWriter writer = Begin("timer"u8);
        writer.Number(timer);
        writer.EndEvent();
    }

    public override void OnOriginate(Broadcast broadcast)
    {
        _actions.Tokens.Add(broadcast);
        RoundWriter writer = Begin("originate"u8);
        writer.Value(broadcast);
        writer.EndEvent();
    }

    public override void OnReading(Reading reading)
    {
        RoundWriter writer = Begin("reading"u8);
        writer.Value(reading);
        writer.EndEvent();
    }

    /// <summary>Carries out the actions that have come.</summary>
    public void FinishHandler()
    {
        if (Failure is { } failure)
            throw failure;
        foreach (JsonElement action in Pending)
            _actions.Perform(action);
        Pending.Clear();
    }

    /// <summary>Answers a question in the middle of a handler, after its actions so far.</summary>
    public object Answer(JsonElement question)
    {
        FinishHandler();
        return _actions.Answer(question);
    }

    private RoundWriter Heard(RoundWriter writer, SensorId sender, Frame frame)
    {
        _actions.Tokens.Add((CommandFrame)frame);
        writer.Number(sender.Index);
        writer.Frame((CommandFrame)frame);
        writer.Signal(Sensor.Signal);
        return writer;
    }

    private RoundWriter Begin(ReadOnlySpan<byte> type)
    {
        RoundWriter writer = round.Join(this);
        if (Sensor.Position != _position)
        {
            _position = Sensor.Position;
            writer.BeginEvent("move"u8, Sensor);
            writer.Value(_position);
            writer.EndEvent();
        }

        writer.BeginEvent(type, Sensor);
        return writer;
    }
}
