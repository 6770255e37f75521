using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Dissemination;

[Protocol(
    "distance",
    "The weaker a sensor's first copy, the sooner it repeats a broadcast, and further copies cancel its own.",
    NeedsSignalStrength = true
)]
internal sealed record DistanceSettings : ProtocolSettings
{
    [Setting("A sensor that has heard so many copies, the first included, cancels its own.", Min = 2)]
    public int Copies { get; init; } = 3;

    [Setting("The longest wait. It must be many frames long.", Above = 0, Max = 86_400)]
    public SimTime MaxWait { get; init; } = SimTime.FromMilliseconds(100);

    [Setting("A first copy with this signal-to-noise ratio in dB, or more, waits longest.", Above = 0, Max = 150)]
    public double NearSnrDb { get; init; } = 15;

    [Setting("The share of the wait that is random, so that equally far sensors do not collide.", Min = 0, Max = 1)]
    public double RandomShare { get; init; } = 0.2;

    public override Protocol CreateProtocol(Sensor sensor) => new Distance(sensor, this);
}

/// <summary>
/// Distance-based flooding, with signal strength as the measure of distance. A far receiver covers the most new ground,
/// so it goes first.
/// </summary>
internal sealed class Distance(Sensor sensor, DistanceSettings settings) : Protocol(sensor)
{
    private readonly DuplicateFilter _seen = new();

    // The key is the broadcast's number, which is also the number of its timer.
    private readonly Dictionary<int, Pending> _pending = [];

    public override void OnOriginate(Broadcast broadcast)
    {
        _seen.IsNew(broadcast);
        Sensor.Transmit(new Data(broadcast));
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is not Data data)
            return;
        int number = data.Broadcast.Number;
        if (_seen.IsNew(data.Broadcast))
        {
            Sensor.Deliver(data.Broadcast);
            _pending[number] = new Pending(data);
            Sensor.SetTimer(number, Wait(Sensor.Signal!.Value, number));
        }
        else if (_pending.TryGetValue(number, out Pending? pending) && ++pending.Copies >= settings.Copies)
        {
            Cancel(number, pending);
        }
    }

    public override void OnTimer(int timer) => _pending[timer].Send = Sensor.Send(_pending[timer].Data);

    public override void OnSendCompleted(SendResult result) => _pending.Remove(((Data)result.Frame).Broadcast.Number);

    private SimTime Wait(SignalStrength signal, int number)
    {
        double nearness = Math.Clamp(signal.SnrDb / settings.NearSnrDb, 0, 1);
        double share = double.Lerp(nearness, Sensor.Random("jitter", number), settings.RandomShare);
        return new SimTime((long)(share * settings.MaxWait.Microseconds));
    }

    /// <summary>The copy may already be in the MAC's queue, waiting for the channel.</summary>
    private void Cancel(int number, Pending pending)
    {
        Sensor.CancelTimer(number);
        if (pending.Send is { } send)
            Sensor.Withdraw(send);
        _pending.Remove(number);
    }

    private sealed class Pending(Data data)
    {
        public Data Data => data;

        public int Copies { get; set; } = 1;

        public SendId? Send { get; set; }
    }
}
