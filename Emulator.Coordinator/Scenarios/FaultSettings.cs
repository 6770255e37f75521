using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>One entry of <c>faults</c>: a time, and exactly one of the keys that name a kind.</summary>
public sealed record FaultSettings
{
    [Setting("When it begins.", Min = 0, Max = 1e12)]
    public SimTime? At { get; init; }

    [Setting("These sensors lose their memory and timers, and keep their batteries.")]
    public Targets? Crash { get; init; }

    [Setting("These sensors each lose `amount` of energy.")]
    public Targets? Drain { get; init; }

    [Setting("With `drain`.", Above = 0)]
    public decimal? Amount { get; init; }

    [Setting("These pairs of sensors cannot hear each other.")]
    public IReadOnlyList<IReadOnlyList<string>>? Cut { get; init; }

    [Setting("With `cut`: only the second of each pair stops hearing the first.")]
    public bool? OneWay { get; init; }

    [Setting("No frame crosses this line.")]
    public SplitLine? Split { get; init; }

    [Setting("Sensors in this circle hear nothing.")]
    public JamArea? Jam { get; init; }

    [Setting("This share of all copies is lost.", Min = 0, Max = 1)]
    public double? Loss { get; init; }

    [Setting("This share of all copies arrives twice.", Min = 0, Max = 1)]
    public double? Duplicate { get; init; }

    [Setting("Every copy takes this much longer.", Min = 0, Max = 86_400)]
    public SimTime? Delay { get; init; }

    [Setting("These sensors' clocks and timers run fast by the share `drift`.")]
    public Targets? Clock { get; init; }

    [Setting("With `clock`. Below 0, they run slow.", Min = -0.5, Max = 1)]
    public decimal? Drift { get; init; }

    [Setting("These sensors each crash and reboot again and again, after random times.")]
    public Targets? Churn { get; init; }

    [Setting("With `churn`: the mean time for which a sensor stays up.", Min = 0.001, Max = 1e10)]
    public SimTime? Mtbf { get; init; }

    [Setting("With `churn`: the mean time for which a sensor stays down.", Min = 0.001, Max = 1e10)]
    public SimTime? Mttr { get; init; }

    [Setting("These sensors are absent from the start of the run until `at` plus `after`.")]
    public Targets? Join { get; init; }

    [Setting("With `join`.", Min = 0, Max = 1e12)]
    public SimTime? After { get; init; }

    [Setting("These sensors' data frames silently never leave. Their control frames do.")]
    public Targets? Mute { get; init; }

    [Setting("With `mute`: the share of data frames that is dropped. All, unless given.", Above = 0, Max = 1)]
    public double? Share { get; init; }

    [Setting("Undoes the fault after this long. Without it, the fault stays.", Above = 0, Max = 1e12)]
    public SimTime? For { get; init; }

    [Setting("The fault recurs with this period, and draws its sensors anew each time.", Min = 0.001, Max = 1e12)]
    public SimTime? Every { get; init; }

    [Setting("With `every`: how often it occurs in all. Without it, it recurs until the run ends.", Min = 1)]
    public int? Times { get; init; }
}

/// <summary>The sensors that a fault hits. In a file, a plain list stands for <see cref="Ids"/>.</summary>
public sealed record Targets
{
    [Setting("These sensors.")]
    public IReadOnlyList<string>? Ids { get; init; }

    [Setting(
        "This many relays of the backbone that stands at the time, drawn from the seed. Never the source.",
        Min = 1
    )]
    public int? Relays { get; init; }

    [Setting(
        "This share of the sensors that are up at the time, drawn from the seed. Never the source.",
        Above = 0,
        Max = 1
    )]
    public decimal? Fraction { get; init; }
}

/// <summary>The line of a <c>split</c> fault.</summary>
public sealed record SplitLine
{
    [Setting("The line at this x.")]
    public double? X { get; init; }

    [Setting("The line at this y.")]
    public double? Y { get; init; }
}

/// <summary>The circle of a <c>jam</c> fault.</summary>
public sealed record JamArea
{
    [Setting("Its centre.")]
    public double? X { get; init; }

    [Setting("Its centre.")]
    public double? Y { get; init; }

    [Setting("In metres, at any height.", Above = 0)]
    public double? Radius { get; init; }
}
