using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// Decides which of a sensor's deliveries count: the first of each broadcast, if the sensor was up when that was
/// injected.
/// </summary>
internal struct DeliveryFilter
{
    private NumberSet _delivered;
    private List<(SimTime From, SimTime Until)>? _outages;

    public void Crash(SimTime now) => (_outages ??= []).Add((now, SimTime.Never));

    public readonly void Reboot(SimTime now) => _outages![^1] = (_outages[^1].From, now);

    public bool Accept(int broadcast, SimTime interval) =>
        _delivered.Add(broadcast) && (_outages is null || WasUp(_outages, interval * broadcast));

    public readonly bool Has(int broadcast) => _delivered.Contains(broadcast);

    private static bool WasUp(List<(SimTime From, SimTime Until)> outages, SimTime time) =>
        !outages.Exists(outage => outage.From <= time && time < outage.Until);
}
