using Emulator.Nodes.Api;

namespace Emulator;

internal sealed record Ping(int Number) : Frame;

/// <summary>A protocol written in the test that uses it.</summary>
[Protocol("script", "Does what a test says.", Serves = TrafficPattern.Broadcast | TrafficPattern.Collect)]
internal sealed record Script : ProtocolSettings
{
    public Action<Sensor>? Create { get; init; }

    public Action<Sensor>? Boot { get; init; }

    public Action<Sensor, SensorId, Frame>? Frame { get; init; }

    public Action<Sensor, SensorId, SensorId, Frame>? Overhear { get; init; }

    public Action<Sensor, SendResult>? SendCompleted { get; init; }

    public Action<Sensor, int>? Timer { get; init; }

    public Action<Sensor, Broadcast>? Originate { get; init; }

    public Action<Sensor, Reading>? Reading { get; init; }

    public override Protocol CreateProtocol(Sensor sensor)
    {
        Create?.Invoke(sensor);
        return new Scripted(sensor, this);
    }

    private sealed class Scripted(Sensor sensor, Script script) : Protocol(sensor)
    {
        public override void OnBoot() => script.Boot?.Invoke(Sensor);

        public override void OnFrame(SensorId sender, Frame frame) => script.Frame?.Invoke(Sensor, sender, frame);

        public override void OnOverhear(SensorId sender, SensorId destination, Frame frame) =>
            script.Overhear?.Invoke(Sensor, sender, destination, frame);

        public override void OnSendCompleted(SendResult result) => script.SendCompleted?.Invoke(Sensor, result);

        public override void OnTimer(int timer) => script.Timer?.Invoke(Sensor, timer);

        public override void OnOriginate(Broadcast broadcast) => script.Originate?.Invoke(Sensor, broadcast);

        public override void OnReading(Reading reading) => script.Reading?.Invoke(Sensor, reading);
    }
}
