using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Timelines;

/// <summary>Limits on the size of a timeline, chosen so that it fits in a report.</summary>
/// <param name="Moments">The maximum number of evenly spaced snapshots.</param>
/// <param name="Samples">The maximum number of points in a chart. Each costs a pass over all sensors.</param>
/// <param name="Pins">The maximum number of snapshots that are kept because of an event.</param>
/// <param name="KeepsLinks">Whether the links at the start fit.</param>
/// <param name="KeepsChangedLinks">Whether the links of every snapshot fit.</param>
/// <param name="EnergyDigits">Significant digits of a battery's level.</param>
/// <param name="FirstStride">At first, one horizon in this many is sampled.</param>
internal sealed record MapBudget(
    int Moments,
    int Samples,
    int Pins,
    bool KeepsLinks,
    bool KeepsChangedLinks,
    int EnergyDigits,
    int FirstStride = 1
)
{
    private const int MaxPins = 64;
    private const int MaxValues = 4_800_000;
    private const int MaxLinks = 1_200_000;

    /// <summary>If keeping the links would leave fewer snapshots than this, the links are dropped.</summary>
    private const int MinMomentsWithLinks = 24;

    /// <summary>With fewer sensors, sampling is too cheap to be worth skipping.</summary>
    private const int MinSensorsToSkipSamples = 10_000;

    public static MapBudget For(Scenario scenario, Network network, int sensors)
    {
        long links = network.Links.Pairs * sensors / network.Count;
        long perMoment = sensors * (scenario.Mobility is null ? 2L : 5L);
        bool linksChange =
            scenario.HasChangingLinks
            || scenario.Faults.Any(fault => fault is not { Cut: null, Split: null, Jam: null });
        bool keepsChanged = linksChange && MaxValues / (perMoment + links) >= MinMomentsWithLinks;
        long total = MaxValues / (perMoment + (keepsChanged ? links : 0));
        int pins = (int)Math.Min(total / 6, MaxPins);

        // A small network can afford a sample for every broadcast of a usual run. A huge one is sampled only for its
        // snapshots.
        int moments = (int)
            Math.Min(total - pins, Math.Clamp(400_000_000L / sensors / Math.Max(sensors, 1000), 12, 1024));
        int samples = Math.Max(moments, (int)Math.Clamp(1_000_000_000L / network.Count / network.Count, 12, 256));
        return new MapBudget(moments, samples, pins, links <= MaxLinks, keepsChanged, sensors <= 2_000 ? 7 : 4)
        {
            FirstStride = sensors < MinSensorsToSkipSamples ? 1 : StrideFor(scenario.Traffic, samples),
        };
    }

    /// <summary>
    /// A run of known length skips samples that would be dropped later. It skips few, as it may still end early.
    /// </summary>
    private static int StrideFor(TrafficSettings traffic, int samples) =>
        traffic.Until != Until.Broadcasts || traffic.MaxBroadcasts < samples ? 1
        : traffic.MaxBroadcasts < 2 * samples ? 2
        : 4;
}
