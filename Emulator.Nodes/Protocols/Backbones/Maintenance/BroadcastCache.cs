using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// A ring buffer of the latest broadcasts, for <c>reliable: true</c>. It holds them for resending, and shows which are
/// missing.
/// </summary>
internal sealed class BroadcastCache(Sensor sensor, int size)
{
    // Broadcast k is at k % size.
    private readonly (Packet Packet, SimTime LastCopyAt)?[] _kept = new (Packet, SimTime)?[size];
    private SimTime _newestInjected;

    /// <summary>The number of the latest broadcast that is known to exist.</summary>
    public int Newest { get; private set; }

    /// <summary>The numbers of the broadcasts that the buffer has room for.</summary>
    public IEnumerable<int> Recent => Enumerable.Range(Newest - size + 1, size).Where(number => number > 0);

    /// <summary>The recent broadcasts that this sensor lacks.</summary>
    public IEnumerable<int> Gaps => Recent.Where(number => Find(number) is null);

    /// <summary>The gaps that can still be delivered in time.</summary>
    public IEnumerable<int> UnexpiredGaps => Gaps.Where(number => EstimatedAge(number) < sensor.TrafficDeadline);

    /// <summary>Records that a copy of a broadcast was heard or sent.</summary>
    public void Add(in Packet packet)
    {
        int number = packet.Broadcast.Number;
        if (number > Newest - size)
            _kept[number % size] = (Find(number) ?? packet, sensor.Now);
        LearnOf(number, packet.Injected);
    }

    /// <summary>Records that a broadcast exists, whether or not this sensor has it.</summary>
    public void LearnOf(int number, SimTime injected)
    {
        if (number <= Newest)
            return;
        Newest = number;
        _newestInjected = injected;
    }

    public Packet? Find(int number) =>
        _kept[number % size] is var (packet, _) && packet.Broadcast.Number == number ? packet : null;

    /// <summary>How long ago a copy of a cached broadcast was last heard or sent.</summary>
    public SimTime TimeSinceLastCopy(int number) => sensor.Now - _kept[number % size]!.Value.LastCopyAt;

    private SimTime EstimatedAge(int number) =>
        sensor.Now - _newestInjected + (sensor.TrafficInterval * (Newest - number));
}
