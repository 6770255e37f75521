using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>A broadcast as one sensor holds it.</summary>
/// <param name="Broadcast">The payload.</param>
/// <param name="Backbone">The election whose relays are to carry it.</param>
/// <param name="Injected">When it was injected, by this sensor's clock.</param>
/// <param name="Hops">How many hops it took to get here.</param>
internal readonly record struct Packet(Broadcast Broadcast, long Backbone, SimTime Injected, int Hops)
{
    /// <summary>Whether its deadline has passed.</summary>
    public bool HasExpired(Sensor sensor) => sensor.Now - Injected >= sensor.TrafficDeadline;
}

/// <summary><c>reliable: true</c> keeps the latest broadcasts, to resend them and to know which are missing.</summary>
internal sealed class BroadcastCache(Sensor sensor, int size)
{
    // Broadcast k is at k % size.
    private readonly (Packet Packet, SimTime OnAir)?[] _kept = new (Packet, SimTime)?[size];
    private SimTime _newestInjected;

    /// <summary>The latest broadcast that is known to exist.</summary>
    public int Newest { get; private set; }

    /// <summary>The recent broadcasts that this sensor lacks.</summary>
    public IEnumerable<int> Gaps => Recent.Where(number => Find(number) is null);

    /// <summary>Those of them that can still be delivered in time.</summary>
    public IEnumerable<int> UnexpiredGaps =>
        Gaps.Where(number =>
            sensor.Now - _newestInjected + (sensor.TrafficInterval * (Newest - number)) < sensor.TrafficDeadline
        );

    public IEnumerable<int> Recent => Enumerable.Range(Newest - size + 1, size).Where(number => number > 0);

    /// <summary>A copy of a broadcast was heard or sent.</summary>
    public void Add(in Packet packet)
    {
        int number = packet.Broadcast.Number;
        if (number > Newest - size)
            _kept[number % size] = (Find(number) ?? packet, sensor.Now);
        LearnOf(number, packet.Injected);
    }

    public void LearnOf(int number, SimTime injected)
    {
        if (number <= Newest)
            return;
        Newest = number;
        _newestInjected = injected;
    }

    public Packet? Find(int number) =>
        _kept[number % size] is var (packet, _) && packet.Broadcast.Number == number ? packet : null;

    /// <summary>How long ago a copy of a broadcast that is kept was last heard or sent.</summary>
    public SimTime TimeSinceLastCopy(int number) => sensor.Now - _kept[number % size]!.Value.OnAir;
}
