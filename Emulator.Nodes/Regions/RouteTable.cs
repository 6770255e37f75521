using System.Runtime.InteropServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Regions;

/// <summary>How a broadcast came to a sensor: over how many hops, and from which neighbour.</summary>
internal readonly record struct Route(int Hops, SensorId Sender);

/// <summary>The routes that a region's sensors do not keep themselves, which is all but each one's newest.</summary>
internal sealed class RouteTable
{
    private readonly Dictionary<int, Dictionary<SensorId, Route>> _byBroadcast = [];

    /// <summary>The last copy that was handed to a sensor which had not delivered its broadcast.</summary>
    public (SensorId Receiver, int Broadcast, SimTime Time, Route Route) LastCopy { get; set; }

    public Route? Find(int broadcast, SensorId sensor) =>
        _byBroadcast.TryGetValue(broadcast, out var routes) && routes.TryGetValue(sensor, out Route route)
            ? route
            : null;

    public void Set(int broadcast, SensorId sensor, Route route) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_byBroadcast, broadcast, out _) ??= [])[sensor] = route;

    public void Forget(int broadcast) => _byBroadcast.Remove(broadcast);
}
