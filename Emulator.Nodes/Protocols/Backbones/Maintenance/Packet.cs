using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>A broadcast as one sensor holds it.</summary>
/// <param name="Broadcast">The payload.</param>
/// <param name="Backbone">The number of the election whose relays are to carry it.</param>
/// <param name="Injected">When it was injected, by this sensor's clock.</param>
/// <param name="Hops">How many hops it took to get here.</param>
internal readonly record struct Packet(Broadcast Broadcast, long Backbone, SimTime Injected, int Hops)
{
    /// <summary>Whether its deadline has passed.</summary>
    public bool HasExpired(Sensor sensor) => sensor.Now - Injected >= sensor.TrafficDeadline;
}
