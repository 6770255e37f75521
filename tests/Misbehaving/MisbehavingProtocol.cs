using Emulator.Nodes.Api;

namespace Misbehaving;

internal enum Sin
{
    Hang,
    Throw,
    Overflow,
    Print,
    CompareArrays,
}

[Protocol("misbehaving", "Has one of the bugs that a user's protocol may have, for tests of what outlives them.")]
internal sealed record MisbehavingSettings : ProtocolSettings
{
    [Setting("What the source does with a broadcast.")]
    public Sin Sin { get; init; }

    public override Protocol CreateProtocol(Sensor sensor) =>
        Sin == Sin.CompareArrays ? new FrameSetProtocol(sensor) : new MisbehavingProtocol(sensor, Sin);
}

internal sealed class MisbehavingProtocol(Sensor sensor, Sin sin) : Protocol(sensor)
{
    public override void OnOriginate(Broadcast broadcast)
    {
        if (sin == Sin.Hang)
            Thread.Sleep(Timeout.Infinite);
        if (sin == Sin.Throw)
            throw new InvalidOperationException("a bug");
        Console.WriteLine(sin == Sin.Overflow ? Depth(1) : broadcast.Number);
    }

    public override void OnFrame(SensorId sender, Frame frame) { }

    private static long Depth(long level) => level == 0 ? 0 : Depth(level + 1) + Depth(level + 2);
}
