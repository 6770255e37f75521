using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// Remembers the route by which each broadcast came to a sensor, for the result only. That is the route of the copy on
/// whose arrival the protocol delivered it, and otherwise that of the first copy.
/// </summary>
internal struct HopCounter(SensorId self)
{
    private int _newest;
    private Route _newestRoute;
    private int _lastDelivered;

    public void Originate(int broadcast, SimTime now, RegionReportBuilder report) =>
        Set(broadcast, new Route(Hops: 0, self), now, report);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hear(in Transmission copy, RegionState region)
    {
        if (copy.Broadcast != _lastDelivered && copy.Broadcast != 0)
            HearUndelivered(copy, region.Report);
    }

    public Route Deliver(int broadcast, SimTime now, RegionReportBuilder report)
    {
        _lastDelivered = broadcast;
        var copy = report.Routes.LastCopy;
        if (copy.Receiver != self || copy.Broadcast != broadcast || copy.Time != now)
            return RouteOf(broadcast, report);
        Set(broadcast, copy.Route, now, report);
        return copy.Route;
    }

    /// <summary>A route is forgotten after its broadcast's deadline, when it no longer counts.</summary>
    public readonly Route RouteOf(int broadcast, RegionReportBuilder report) =>
        broadcast == _newest ? _newestRoute : report.Routes.Find(broadcast, self) ?? new Route(Hops: 0, self);

    private void HearUndelivered(in Transmission copy, RegionReportBuilder report)
    {
        int broadcast = copy.Broadcast;
        var route = new Route(copy.Hops + 1, copy.Sender);
        report.Routes.LastCopy = (self, broadcast, copy.Arrival, route);
        if (broadcast > _newest || (broadcast < _newest && report.Routes.Find(broadcast, self) is null))
            Set(broadcast, route, copy.Arrival, report);
    }

    private void Set(int broadcast, Route route, SimTime now, RegionReportBuilder report)
    {
        if (broadcast < _newest)
        {
            if (report.IsOpen(broadcast, now))
                report.Routes.Set(broadcast, self, route);
            return;
        }

        if (broadcast > _newest && report.IsOpen(_newest, now))
            report.Routes.Set(_newest, self, _newestRoute);
        _newest = broadcast;
        _newestRoute = route;
    }
}
