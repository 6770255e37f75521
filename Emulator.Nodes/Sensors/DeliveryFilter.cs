using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// Decides which of a sensor's deliveries count: the first of each broadcast, if the sensor was up when that was
/// injected.
/// </summary>
internal struct DeliveryFilter
{
    private NumberSet _delivered;

    /// <summary>The ranges of broadcasts that were injected while it was down, oldest first.</summary>
    private List<(int From, int Until)>? _outages;

    /// <param name="next">The number of the next broadcast to be injected.</param>
    public void Crash(int next) => (_outages ??= []).Add((next, int.MaxValue));

    /// <inheritdoc cref="Crash"/>
    public readonly void Reboot(int next)
    {
        if (_outages![^1].From == next)
            _outages.RemoveAt(_outages.Count - 1);
        else
            _outages[^1] = (_outages[^1].From, next);
    }

    public bool Accept(int broadcast) => _delivered.Add(broadcast) && (_outages is null || WasUp(_outages, broadcast));

    public readonly bool Has(int broadcast) => _delivered.Contains(broadcast);

    private static bool WasUp(List<(int From, int Until)> outages, int broadcast) =>
        outages.FindLast(outage => outage.From <= broadcast).Until <= broadcast;
}
