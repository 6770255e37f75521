using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Dissemination;

[Protocol(
    "trickle",
    "RFC 6206: sensors keep repeating the newest broadcast, ever more slowly, unless their neighbours just have."
)]
internal sealed record TrickleSettings : ProtocolSettings
{
    [Setting("The shortest interval, to which news resets the timer.", Min = 0.001, Max = 86_400)]
    public SimTime Imin { get; init; } = SimTime.FromMilliseconds(100);

    [Setting("How often the interval may double. The RFC calls this Imax.", Min = 0, Max = 24)]
    public int Doublings { get; init; } = 16;

    [Setting("A sensor that has heard so many copies in an interval keeps quiet. 0 means that it never does.", Min = 0)]
    public int K { get; init; } = 2;

    public override Protocol CreateProtocol(Sensor sensor) => new Trickle(sensor, this);
}

/// <summary>
/// The Trickle algorithm, whose rules are numbered as in RFC 6206, section 4.2. The state that it keeps consistent is
/// the newest broadcast, so one that is overtaken by the next goes no further.
/// </summary>
internal sealed class Trickle(Sensor sensor, TrickleSettings settings) : Protocol(sensor)
{
    private const int SendTimer = 0;
    private const int IntervalTimer = 1;

    private Data? _newest;
    private int _doublings;
    private int _copies;
    private long _intervals;

    public override void OnOriginate(Broadcast broadcast) => Adopt(new Data(broadcast));

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is not Data data)
            return;
        if (data.Broadcast.Number == _newest?.Broadcast.Number)
        {
            _copies++; // Rule 3.
            return;
        }

        Sensor.Deliver(data.Broadcast);
        Adopt(data.Broadcast.Number < _newest?.Broadcast.Number ? _newest : data);
    }

    public override void OnTimer(int timer)
    {
        if (timer == IntervalTimer)
            BeginInterval(Math.Min(_doublings + 1, settings.Doublings)); // Rule 5.
        else if (settings.K == 0 || _copies < settings.K)
            Sensor.Transmit(_newest!); // Rule 4.
    }

    /// <summary>
    /// Rule 6: an inconsistency resets the timer, unless it is at its shortest. Rule 1: the first broadcast starts it.
    /// </summary>
    private void Adopt(Data newest)
    {
        if (_newest is null || _doublings > 0)
            BeginInterval(doublings: 0);
        _newest = newest;
    }

    /// <summary>Rule 2: the moment to send lies in the interval's second half.</summary>
    private void BeginInterval(int doublings)
    {
        _doublings = doublings;
        _copies = 0;
        long length = settings.Imin.Microseconds << doublings;
        long half = length / 2;
        long offset = (long)(Sensor.Random("trickle", _intervals++) * half);
        Sensor.SetTimer(SendTimer, new SimTime(half + offset));
        Sensor.SetTimer(IntervalTimer, new SimTime(length));
    }
}
