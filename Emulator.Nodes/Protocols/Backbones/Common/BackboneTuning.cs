using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>The <c>protocol.tuning</c> section: the constants that all elected backbones share.</summary>
internal sealed record BackboneTuning
{
    [Setting("Where frames can collide, the longest random wait before a frame is sent.", Above = 0, Max = 3600)]
    public SimTime MaxJitter { get; init; } = SimTime.FromMilliseconds(100);

    [Setting("Control frames wait up to this long for each neighbour, if that is longer.", Min = 0, Max = 60)]
    public SimTime JitterPerNeighbour { get; init; } = SimTime.FromMilliseconds(4);

    [Setting("Under `lpl`, max_jitter is at least so many check intervals.", Min = 0, Max = 1000)]
    public int JitterChecks { get; init; } = 8;

    [Setting("Under `lpl`, jitter_per_neighbour is at least so many check intervals.", Min = 0, Max = 1000)]
    public int ChecksPerNeighbour { get; init; } = 3;

    [Setting("On a fading radio, how many probes a sensor sends in its first election.", Min = 1, Max = 60)]
    public int Probes { get; init; } = 24;

    [Setting("The probes in later elections, and where only collisions lose frames.", Min = 1, Max = 60)]
    public int RefreshProbes { get; init; } = 5;

    [Setting("Under `sinr`, whether links are estimated by signal strength, and not only by lost frames.")]
    public bool UseSignalStrength { get; init; } = true;

    [Setting("A link is good if it delivers this share of what the sensor's best link does.", Min = 0, Max = 1)]
    public double GoodLink { get; init; } = 0.6;

    [Setting("An election ignores a link that is estimated to deliver less than this.", Above = 0, Max = 1)]
    public double FaintLink { get; init; } = 0.15;

    [Setting(
        "The hops' time, divided by its PDR, that a sensor waits before it takes a weak link.",
        Min = 0,
        Max = 10_000
    )]
    public int WeakLinkWait { get; init; } = 8;

    [Setting("How many unanswered NACKs give a neighbour up.", Min = 1, Max = 80)]
    public int NackRetries { get; init; } = 12;

    [Setting(
        "On a lossy radio, the most NACKs, and the most answers, of a sensor in an election.",
        Min = 1,
        Max = 10_000
    )]
    public int MaxNacks { get; init; } = 250;

    [Setting("How many hops' time the source gives its first election before it calls another.", Min = 100, Max = 1e7)]
    public int ElectionTimeout { get; init; } = 20_000;

    [Setting("A backbone that carries fewer broadcasts makes the next election wait.", Min = 0, Max = 10_000)]
    public int ElectionHoldoff { get; init; } = 4;

    [Setting("On a lossy radio, a broadcast is overdue after this share of an interval.", Above = 0, Max = 1)]
    public double RepairDelay { get; init; } = 0.1;

    [Setting("How often in one interval a sensor asks for an overdue broadcast.", Min = 1, Max = 100)]
    public int RepairAttempts { get; init; } = 8;

    [Setting("So many recent misses, or one more with `reliable`, make a sensor ask for a relay.", Min = 1, Max = 32)]
    public int AdoptMisses { get; init; } = 2;

    [Setting("A sensor keeps an adopted relay that alone brought so many recent broadcasts.", Min = 1, Max = 32)]
    public int KeepDeliveries { get; init; } = 2;

    [Setting("How many broadcasts count as recent, and are kept for `reliable`.", Min = 1, Max = 32)]
    public int History { get; init; } = 8;

    [Setting("The most copies of a broadcast that repair adds to what one sensor sends.", Min = 1, Max = 16)]
    public int MaxCopies { get; init; } = 3;

    [Setting("For how many broadcasts an adopted relay serves before it offers to retire.", Min = 1, Max = 10_000)]
    public int MinLease { get; init; } = 2;

    [Setting("An adopted relay's lease doubles whenever it is still needed, up to this.", Min = 1, Max = 10_000)]
    public int MaxLease { get; init; } = 64;

    /// <summary>The pairs of keys of which the first may not exceed the second.</summary>
    private (string LowKey, int Low, string HighKey, int High)[] OrderedPairs =>
        [
            ("min_lease", MinLease, "max_lease", MaxLease),
            ("adopt_misses", AdoptMisses, "history", History),
            ("keep_deliveries", KeepDeliveries, "history", History),
            ("weak_link_wait", WeakLinkWait, "election_timeout", ElectionTimeout),
        ];

    /// <summary>The longest wait before a data frame. Under lpl a frame lasts a check interval.</summary>
    public SimTime DataJitter(SimTime? checkInterval) =>
        SimTime.Max(MaxJitter, (checkInterval ?? SimTime.Zero) * JitterChecks);

    /// <summary>What each neighbour adds to the longest wait before a control frame.</summary>
    public SimTime NeighbourJitter(SimTime? checkInterval) =>
        SimTime.Max(JitterPerNeighbour, (checkInterval ?? SimTime.Zero) * ChecksPerNeighbour);

    /// <summary>
    /// Finds two values that contradict each other. It blames a key that is not at its default, since the user wrote
    /// that one.
    /// </summary>
    public (string Key, string Problem)? FindContradiction()
    {
        foreach (var ((lowKey, low, highKey, high), defaults) in OrderedPairs.Zip(new BackboneTuning().OrderedPairs))
        {
            if (low <= high)
                continue;
            return low == defaults.Low
                ? (highKey, $"must be at least {lowKey}, which is {low}, not {high}.")
                : (lowKey, $"must be at most {highKey}, which is {high}, not {low}.");
        }

        return null;
    }
}
