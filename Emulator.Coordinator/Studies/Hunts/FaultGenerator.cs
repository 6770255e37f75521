using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Studies.Hunts;

/// <summary>Generates one run's random faults from its seed.</summary>
/// <remarks>
/// The order in which random numbers are drawn decides which faults a seed gives, so it must not change.
/// </remarks>
internal sealed class FaultGenerator(Scenario scenario, Network network)
{
    /// <summary>
    /// The broadcasts sent after the recovery time of the last fault. Some are still under way when the run ends, and
    /// all are checked.
    /// </summary>
    private const int QuietBroadcasts = 8;

    /// <summary>In <c>hunt.kinds</c>, this stands for a fault of another kind that recurs.</summary>
    private const string Recurring = "every";

    private readonly HuntSettings _hunt = scenario.Hunt ?? new HuntSettings();
    private readonly CounterRng _rng = new(scenario.Seed, "hunt");
    private readonly int[] _sensors = [.. Enumerable.Range(0, network.Count).Where(network.HasBattery)];
    private readonly InjectionSchedule _schedule = new(scenario);
    private long _rngCounter;

    private SimTime Interval => scenario.Traffic.Interval;

    /// <summary>
    /// Returns the scenario with random faults added, and with just enough broadcasts to check it after them.
    /// </summary>
    public Scenario Generate()
    {
        string[] kinds = Kinds();
        var faults = new List<FaultSettings>(scenario.Faults);
        int count = _sensors.Length == 0 || _hunt.MaxFaults == 0 ? 0 : 1 + RandomBelow(_hunt.MaxFaults);
        for (int i = 0; i < count; i++)
        {
            string kind = kinds[RandomBelow(kinds.Length)];
            FaultSettings fault = kind == Recurring ? RandomRecurringFault(kinds) : RandomFault(kind);
            faults.Add(fault with { At = fault.At ?? RandomStart(faults) });
        }

        SimTime lastChange = faults.Aggregate(SimTime.Zero, (last, fault) => SimTime.Max(last, LastChangeOf(fault)));
        long broadcasts = _schedule.CountUpTo(lastChange + scenario.Checks.Recovery) + QuietBroadcasts;
        return scenario with
        {
            Faults = [.. faults.OrderBy(fault => fault.At)],
            Traffic = scenario.Traffic with
            {
                Until = Until.Broadcasts,
                Broadcasts = (int)Math.Min(broadcasts, TrafficSettings.MaxRequestedBroadcasts),
                MaxTime = null,
            },
            Checks = scenario.Checks with { OnViolation = OnViolation.Stop, Twin = false },
            Hunt = null,
        };
    }

    private static SimTime LastChangeOf(FaultSettings fault)
    {
        SimTime lastStart = fault.At!.Value + ((fault.Every ?? SimTime.Zero) * ((fault.Times ?? 1) - 1));
        return lastStart + (fault.For ?? fault.After ?? SimTime.Zero);
    }

    private string[] Kinds()
    {
        string[] possible =
        [
            .. FaultEntry.KindNames.Where(kind =>
                kind switch
                {
                    "split" or "jam" => network.Deployment.Positions is not null,
                    "cut" => _sensors.Length == 0 || Array.Exists(_sensors, HearsAnother),
                    _ => true,
                }
            ),
            Recurring,
        ];
        if (_hunt.Kinds is null)
            return possible;
        return _hunt.Kinds.Count > 0 && !_hunt.Kinds.Except(possible).Any()
            ? [.. _hunt.Kinds]
            : throw new ScenarioException("hunt.kinds", $"must list one or more of {string.Join(", ", possible)}.");
    }

    /// <summary>
    /// Picks a fault's start. Protocols break in elections, which are short, so many faults are aimed at the likely
    /// time of one.
    /// </summary>
    private SimTime RandomStart(List<FaultSettings> earlier)
    {
        SimTime electionOffset = RandomTime(scenario.ToRadioConfig(hasWeakLinks: false).MaxHopDelay * 200);
        return RandomBelow(6) switch
        {
            0 => electionOffset,
            1 or 2 when earlier.Count > 0 => RebuildTimeAfter(earlier[RandomBelow(earlier.Count)]) + electionOffset,
            _ => RandomTime(Interval * _hunt.Intervals),
        };
    }

    /// <summary>
    /// Guesses when a fault causes an election: at the next broadcast, or a quarter of an interval later.
    /// </summary>
    private SimTime RebuildTimeAfter(FaultSettings fault)
    {
        SimTime nextBroadcast = _schedule.TimeOf(_schedule.CountUpTo(fault.At!.Value) + 1);
        return nextBroadcast + new SimTime(Interval.Microseconds * RandomBelow(2) / 4);
    }

    private FaultSettings RandomRecurringFault(string[] kinds)
    {
        string[] others = [.. kinds.Except([Recurring, "join"]).DefaultIfEmpty("crash")];
        FaultSettings fault = RandomFault(others[RandomBelow(others.Length)]);
        SimTime period = RandomTime(Interval * 3) + SimTime.FromMilliseconds(1);
        return fault with
        {
            For = fault.Drain is null ? RandomTime(period) + SimTime.FromMilliseconds(1) : null,
            Every = period,
            Times = 2 + RandomBelow(4),
        };
    }

    private FaultSettings RandomFault(string kind)
    {
        SimTime duration =
            RandomTime(new SimTime(Interval.Microseconds * _hunt.Intervals / 2)) + SimTime.FromMilliseconds(1);
        SimTime? durationOrForever = RandomBelow(4) == 0 ? null : duration;
        Position position = network.Deployment.Positions?[RandomSensor()] ?? default;
        return kind switch
        {
            "crash" when RandomBelow(12) == 0 => new()
            {
                Crash = new() { Ids = [network.Id(network.Source)] },
                For = duration,
            },
            "crash" => new() { Crash = RandomTargets(), For = durationOrForever },
            "drain" => new() { Drain = RandomTargets(), Amount = RandomDrain() },
            "cut" => new()
            {
                Cut = RandomLinks(),
                OneWay = RandomBelow(2) == 0,
                For = durationOrForever,
            },
            "split" when RandomBelow(2) == 0 => new()
            {
                Split = new() { X = Math.Round(position.X, 1) },
                For = duration,
            },
            "split" => new()
            {
                Split = new() { Y = Math.Round(position.Y, 1) },
                For = duration,
            },
            "jam" => new()
            {
                Jam = new()
                {
                    X = position.X,
                    Y = position.Y,
                    Radius = RandomRadius(),
                },
                For = duration,
            },
            "loss" => new() { Loss = Math.Round(RandomStrength(), 2), For = duration },
            "duplicate" => new() { Duplicate = Math.Round(RandomStrength(), 2), For = duration },
            "delay" => new() { Delay = RandomDelay(), For = duration },
            "churn" => new()
            {
                Churn = RandomTargets(),
                Mtbf = RandomMean(Interval * 2),
                Mttr = RandomMean(Interval),
                For = duration,
            },
            "join" => new()
            {
                At = SimTime.Zero,
                Join = RandomIds(),
                After = duration,
            },
            "mute" => new()
            {
                Mute = RandomTargets(),
                Share = RandomBelow(2) == 0 ? 1 : 0.5,
                For = duration,
            },
            _ => new()
            {
                Clock = RandomTargets(),
                Drift = RandomDrift(),
                For = duration,
            },
        };
    }

    private SimTime RandomMean(SimTime limit) =>
        RandomTime(limit) + SimTime.FromMilliseconds(1 + (limit.Microseconds / 10_000));

    private decimal RandomDrain()
    {
        decimal share = (decimal)Math.Min(1, 2 * RandomStrength());
        return Math.Max(0.000001m, Math.Round(scenario.Energy.Initial!.Value * share, 6, MidpointRounding.ToZero));
    }

    private double RandomRadius() => Math.Round(0.01 + (2 * RandomStrength() * network.Model.Range(0)), 2);

    private SimTime RandomDelay() => new((long)(Math.Pow(RandomStrength(), 4) * Interval.Microseconds));

    private decimal RandomDrift() => Math.Round((decimal)(RandomStrength() * (RandomBelow(2) == 0 ? 0.5 : -0.5)), 3);

    private Targets RandomTargets()
    {
        if (RandomBelow(2) == 0 && ProtocolCatalog.Describe(scenario.Protocol).HasBackbone)
            return new Targets { Relays = 1 + (int)(4 * RandomStrength()) };
        return RandomIds();
    }

    private Targets RandomIds()
    {
        int count = 1 + (int)(RandomStrength() * _sensors.Length / 2);
        return new Targets { Ids = [.. Enumerable.Range(0, count).Select(_ => network.Id(RandomSensor())).Distinct()] };
    }

    private IReadOnlyList<IReadOnlyList<string>> RandomLinks()
    {
        int count = 1 + (int)(RandomStrength() * _sensors.Length);
        return [.. Enumerable.Range(0, count).Select(_ => RandomLink())];
    }

    /// <summary>Picks one of the links at the start, by rejection sampling.</summary>
    private string[] RandomLink()
    {
        int to = RandomSensor();
        while (!HearsAnother(to))
            to = RandomSensor();
        while (true)
        {
            int from = RandomBelow(network.Count);
            if (network.TakesPart(from) && network.Links.Has(from, to))
                return [network.Id(from), network.Id(to)];
        }
    }

    /// <summary>Where links change, a sensor takes part even if it hears nobody at the start.</summary>
    private bool HearsAnother(int sensor) =>
        network.IsReachable(sensor) || Enumerable.Range(0, network.Count).Any(from => network.Links.Has(from, sensor));

    private int RandomSensor() => _sensors[RandomBelow(_sensors.Length)];

    private double RandomStrength() => _hunt.Strength * NextUniform();

    /// <summary>
    /// Picks a time below the limit, in whole milliseconds unless the limit is small, so that a failure is easy to
    /// read.
    /// </summary>
    private SimTime RandomTime(SimTime limit)
    {
        long microseconds = (long)(NextUniform() * limit.Microseconds);
        return new SimTime(limit.Microseconds < 100_000 ? microseconds : microseconds - (microseconds % 1000));
    }

    private int RandomBelow(int limit) => (int)(NextUniform() * limit);

    private double NextUniform() => _rng.Uniform(0, _rngCounter++);
}
