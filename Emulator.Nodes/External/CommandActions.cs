using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.External;

/// <summary>
/// Turns a command's actions and questions into calls on one sensor. Each is a list of its name, the sensor's index and
/// its arguments, such as <c>["set_timer",4,1,50000]</c>.
/// </summary>
internal sealed class CommandActions(Sensor sensor, CommandDescription protocol)
{
    private const int FirstArgument = 2;

    public HeldTokens Tokens { get; } = new();

    public void Perform(JsonElement action)
    {
        try
        {
            Call(action);
        }
        catch (Exception exception) when (IsMisuse(exception))
        {
            throw Refusal("action", action, exception);
        }
    }

    public object Answer(JsonElement question)
    {
        try
        {
            return question[0].AsString("a question's name") switch
            {
                "battery" when Takes(question) => sensor.Battery.Quanta,
                "withdraw" when Takes(question, "send") => sensor.Withdraw(new SendId(question[2].AsInt("send"))),
                "cost_to_transmit" => Cost(question, sensor.CostToTransmit),
                "cost_to_receive" => Cost(question, sensor.CostToReceive),
                _ => throw new FormatException("there is no such question"),
            };
        }
        catch (Exception exception) when (IsMisuse(exception))
        {
            throw Refusal("question", question, exception);
        }
    }

    /// <summary>The exceptions by which the parser and the sensor refuse a call.</summary>
    private static bool IsMisuse(Exception exception) =>
        exception
            is FormatException
                or ArgumentException
                or InvalidOperationException
                or NotSupportedException
                or OverflowException;

    private static ProtocolFailure Refusal(string what, JsonElement call, Exception cause) =>
        new(
            SensorEventKind.CommandFailed,
            $"wrote a bad {what}: {cause.Message.ReplaceLineEndings(" ").TrimEnd('.')}. It was {call.Quoted()}",
            trace: ""
        );

    private static bool Takes(JsonElement call, params ReadOnlySpan<string> arguments) =>
        call.GetArrayLength() == FirstArgument + arguments.Length
            ? true
            : throw new FormatException($"it must be [{string.Join(", ", ["name", "sensor", .. arguments])}]");

    private static long Cost(JsonElement question, Func<FrameClass, int, Energy> cost)
    {
        Takes(question, "is_data", "bytes");
        FrameClass frameClass = question[2].AsBool("is_data") ? FrameClass.Data : FrameClass.Control;
        return cost(frameClass, question[3].AsInt("bytes", min: 0, max: 1_000_000_000)).Quanta;
    }

    private static SensorId? IdOrNull(JsonElement value, string what) =>
        value.OrNull() is null ? null : new SensorId(value.AsInt(what, min: 0));

    private CommandFrame Frame(JsonElement value) => FrameJson.Parse(value, protocol, Tokens);

    private void Call(JsonElement a)
    {
        switch (a[0].AsString("an action's name"))
        {
            case "transmit" when Takes(a, "frame"):
                sensor.Transmit(Frame(a[2]));
                break;
            case "send" when Takes(a, "frame", "destination", "power_dbm"):
                sensor.Send(Frame(a[2]), IdOrNull(a[3], "destination"), a[4].OrNull()?.AsDouble("power_dbm"));
                break;
            case "deliver" when Takes(a, "broadcast"):
                sensor.Deliver(Tokens.Broadcast(a[2]));
                break;
            case "deliver_reading" when Takes(a, "reading"):
                sensor.Deliver(ReadingJson.Parse(a[2]));
                break;
            case "set_timer" when Takes(a, "timer", "delay"):
                sensor.SetTimer(a[2].AsInt("timer"), new SimTime(a[3].AsLong("delay")));
                break;
            case "cancel_timer" when Takes(a, "timer"):
                sensor.CancelTimer(a[2].AsInt("timer"));
                break;
            case "switch_radio" when Takes(a, "is_on"):
                sensor.SwitchRadio(a[2].AsBool("is_on"));
                break;
            case "store" when Takes(a, "key", "number"):
                sensor.Storage[a[2].AsString("key")] = a[3].OrNull()?.AsLong("number");
                break;
            case "declare_election" when Takes(a, "election"):
                sensor.DeclareElection(a[2].AsLong("election"));
                break;
            case "declare_role" when Takes(a, "election", "is_relay", "parent"):
                sensor.DeclareRole(a[2].AsLong("election"), a[3].AsBool("is_relay"), IdOrNull(a[4], "parent"));
                break;
            case "declare_settled" when Takes(a, "election"):
                sensor.DeclareSettled(a[2].AsLong("election"));
                break;
            case "declare_repair" when Takes(a, "is_relay"):
                sensor.DeclareRepair(a[2].AsBool("is_relay"));
                break;
            case "count" when Takes(a, "counter", "amount"):
                sensor.Count(a[2].AsString("counter"), a[3].AsLong("amount"));
                break;
            case "record" when Takes(a, "event", "message"):
                sensor.Record(a[2].AsString("event"), a[3].AsString("message"));
                break;
            case "warn" when Takes(a, "message"):
                sensor.Warn(a[2].AsString("message"));
                break;
            case "fail" when Takes(a, "summary", "trace"):
                string summary = a[2].AsString("summary");
                throw new ProtocolFailure(SensorEventKind.ProtocolThrew, summary, a[3].AsString("trace"));
            default:
                throw new FormatException("there is no such action");
        }
    }
}
