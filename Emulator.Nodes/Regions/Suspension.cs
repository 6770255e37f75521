using Emulator.Nodes.Api;

namespace Emulator.Nodes.Regions;

/// <summary>Where a sensor's event loop stopped to wait for its command, and so where it goes on.</summary>
internal struct Suspension
{
    /// <summary>The first copy in the sensor's inbox that it has not taken.</summary>
    public int NextCopy;

    /// <summary>Whether it was booting, so that a broadcast may still have to be injected.</summary>
    public bool OwesInjection;

    /// <summary>Whether the event came from the PHY, whose listening time is paid for after the handler.</summary>
    public bool OwesListening;

    /// <summary><see cref="RouteTable.LastCopy"/>, which other sensors overwrite meanwhile.</summary>
    public (int Slot, int Broadcast, SimTime Time, Route Route) LastCopy;
}
