using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Dissemination;

/// <summary>The settings of a protocol that is built on <see cref="Repeater"/>.</summary>
internal abstract record RepeaterSettings : ProtocolSettings
{
    [Setting(
        "A sensor waits a random time of up to this before it repeats a broadcast, "
            + "so that neighbours do not all send at once.",
        Min = 0,
        Max = 86_400
    )]
    public SimTime Jitter { get; init; }
}

/// <summary>
/// The base of the flooding variants. It delivers each new broadcast, waits a random time, and repeats the broadcast
/// if <see cref="ShouldRepeat"/> agrees.
/// </summary>
internal abstract class Repeater(Sensor sensor, SimTime jitter) : Protocol(sensor)
{
    private readonly DuplicateFilter _seen = new();

    // A broadcast's number is also that of its timer. Seldom does more than one wait, and a field is read faster.
    private (int Number, Data? Data, int Copies) _first;
    private Dictionary<int, (Data Data, int Copies)>? _others;

    // Most copies are of the broadcast that was repeated or dropped last, and need no look-up.
    private int _lastDecided;

    public override void OnOriginate(Broadcast broadcast)
    {
        _seen.IsNew(broadcast);
        Sensor.Transmit(new Data(broadcast));
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is Data data && data.Broadcast.Number != _lastDecided)
            Receive(data);
    }

    public override void OnTimer(int timer)
    {
        (Data Data, int Copies) held = (_first.Data!, _first.Copies);
        if (_first.Number == timer)
            _first = default;
        else
            _others!.Remove(timer, out held);
        Decide(held.Data, held.Copies);
    }

    /// <summary>Called once for each broadcast, when the wait ends, with the number of copies heard by then.</summary>
    protected abstract bool ShouldRepeat(Broadcast broadcast, int copies);

    private void Receive(Data data)
    {
        int number = data.Broadcast.Number;
        if (_seen.IsNew(data.Broadcast))
            ReceiveFirstCopy(data);
        else if (_first.Number == number)
            _first.Copies++;
        else if (_others is not null && _others.TryGetValue(number, out var held))
            _others[number] = (data, held.Copies + 1);
    }

    private void ReceiveFirstCopy(Data data)
    {
        Sensor.Deliver(data.Broadcast);
        int number = data.Broadcast.Number;
        if (jitter > SimTime.Zero)
        {
            if (_first.Data is null)
                _first = (number, data, 1);
            else
                (_others ??= [])[number] = (data, 1);
            Sensor.SetTimer(number, new SimTime((long)(Sensor.Random("jitter", number) * jitter.Microseconds)));
        }
        else
        {
            Decide(data, copies: 1);
        }
    }

    private void Decide(Data data, int copies)
    {
        _lastDecided = data.Broadcast.Number;
        if (ShouldRepeat(data.Broadcast, copies))
            Sensor.Transmit(data);
    }
}
