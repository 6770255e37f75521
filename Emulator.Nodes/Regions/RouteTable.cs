using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>How a broadcast came to a sensor: over how many hops, and from which neighbour.</summary>
internal readonly record struct Route(int Hops, SensorId Sender);

/// <summary>
/// The route by which each broadcast came to each sensor, for the result only. That is the route of the copy on whose
/// arrival the protocol delivered it, and otherwise that of the first copy. Each broadcast has an array by slot until
/// its deadline: a dictionary made a flood a quarter slower.
/// </summary>
internal sealed class RouteTable(int slots)
{
    // An entry holds one hop more than its route, so that 0 means none.
    private readonly Dictionary<int, Route[]?> _open = [];
    private readonly Stack<Route[]> _spare = new();
    private int _current;
    private Route[]? _currentRoutes;

    /// <summary>The last copy that was not a sensor's first, of a broadcast which it had not delivered.</summary>
    public (int Slot, int Broadcast, SimTime Time, Route Route) LastCopy { get; set; }

    public void Open(int broadcast) => _open[broadcast] = null;

    public void Forget(int broadcast)
    {
        if (_open.Remove(broadcast, out Route[]? routes) && routes is not null)
            _spare.Push(routes);
        _current = 0;
        _currentRoutes = null;
    }

    public void Originate(int broadcast, int slot, SensorId origin) =>
        RoutesOf(broadcast)![slot] = new Route(1, origin);

    public void Hear(in Transmission copy, int slot)
    {
        if (RoutesOf(copy.Broadcast) is not { } routes)
            return;
        var entry = new Route(copy.Hops + 2, copy.Sender);
        if (routes[slot].Hops == 0)
            routes[slot] = entry;
        else
            LastCopy = (slot, copy.Broadcast, copy.Arrival, entry);
    }

    /// <summary>Settles a delivery's route. Where none is known, as after the deadline, it has no hops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Deliver(int broadcast, int slot, SensorId sensor, SimTime now)
    {
        if (RoutesOf(broadcast) is not { } routes)
            return new Route(Hops: 0, sensor);
        if (LastCopy.Time == now && LastCopy.Slot == slot && LastCopy.Broadcast == broadcast)
            routes[slot] = LastCopy.Route;
        Route entry = routes[slot];
        return entry.Hops == 0 ? new Route(Hops: 0, sensor) : new Route(entry.Hops - 1, entry.Sender);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HopsTo(int broadcast, int slot) =>
        RoutesOf(broadcast) is { } routes ? Math.Max(0, routes[slot].Hops - 1) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Route[]? RoutesOf(int broadcast) => broadcast == _current ? _currentRoutes : MakeCurrent(broadcast);

    private Route[]? MakeCurrent(int broadcast)
    {
        if (!_open.TryGetValue(broadcast, out Route[]? routes))
            return null;
        if (routes is null)
        {
            _open[broadcast] = routes = _spare.TryPop(out Route[]? used) ? used : new Route[slots];
            Array.Clear(routes);
        }

        _current = broadcast;
        return _currentRoutes = routes;
    }
}
