using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>What the process that holds some regions offers them.</summary>
/// <param name="Send">Called, on a region's thread, with each batch for a region that is elsewhere.</param>
/// <param name="MaySpin">Whether every region on this machine has a core, so that one may spin while it waits.</param>
/// <param name="Busy">Measures how long the regions compute.</param>
/// <param name="PollerFor">Gives a region its poller, if it has a neighbour elsewhere and should poll.</param>
internal sealed record RegionEnvironment(
    Action<BatchFor> Send,
    bool MaySpin,
    BusyTimeMeter? Busy = null,
    Func<int, BatchPoller?>? PollerFor = null
);
