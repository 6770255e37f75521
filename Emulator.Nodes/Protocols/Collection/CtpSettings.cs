using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Collection;

[Protocol(
    "ctp",
    "The Collection Tree Protocol: readings go to the source along the paths with the fewest expected transmissions.",
    Serves = TrafficPattern.Collect
)]
internal sealed record CtpSettings : ProtocolSettings
{
    [Setting("The shortest time between beacons. 125ms or four longest hops, unless given.", Min = 0.001, Max = 86_400)]
    public SimTime? Imin { get; init; }

    [Setting("The longest time between beacons.", Min = 0.001, Max = 1e7)]
    public SimTime Imax { get; init; } = SimTime.FromSeconds(512);

    [Setting("How many readings a sensor holds.", Min = 1, Max = 10_000)]
    public int Queue { get; init; } = ReadingQueue.DefaultCapacity;

    [Setting("A sensor drops a reading that it has sent so often with no ACK.", Min = 1, Max = 10_000)]
    public int MaxTransmissions { get; init; } = ReadingQueue.DefaultTransmissions;

    [Setting("How many neighbours a sensor keeps estimates for.", Min = 2, Max = 1000)]
    public int Neighbours { get; init; } = 20;

    [Setting("A new parent must save this many expected transmissions.", Min = 0, Max = 100)]
    public double SwitchEtx { get; init; } = 1.5;

    public override Protocol CreateProtocol(Sensor sensor) => new Ctp(sensor, this);
}
