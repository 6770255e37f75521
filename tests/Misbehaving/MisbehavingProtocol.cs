using Emulator.Nodes.Api;

namespace Misbehaving;

internal enum Bug
{
    Hang,
    Throw,
    Overflow,
    Print,
    CompareArrays,
    Echo,
}

[Protocol("misbehaving", "Has one of the bugs that a user's protocol may have, for tests of what outlives them.")]
internal sealed record MisbehavingSettings : ProtocolSettings
{
    [Setting("What the source does with a broadcast.")]
    public Bug Bug { get; init; }

    public override Protocol CreateProtocol(Sensor sensor) =>
        Bug switch
        {
            Bug.CompareArrays => new FrameSetProtocol(sensor),
            Bug.Echo => new EchoProtocol(sensor),
            _ => new MisbehavingProtocol(sensor, Bug),
        };
}

internal sealed class MisbehavingProtocol(Sensor sensor, Bug bug) : Protocol(sensor)
{
    public override void OnOriginate(Broadcast broadcast)
    {
        if (bug == Bug.Hang)
            Thread.Sleep(Timeout.Infinite);
        if (bug == Bug.Throw)
            throw new InvalidOperationException("a bug");
        Console.WriteLine(bug == Bug.Overflow ? Depth(1) : broadcast.Number);
    }

    public override void OnFrame(SensorId sender, Frame frame) { }

    private static long Depth(long level) => level == 0 ? 0 : Depth(level + 1) + Depth(level + 2);
}
