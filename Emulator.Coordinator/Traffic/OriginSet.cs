using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Traffic;

/// <summary>The sensors that <c>traffic.origins</c> stands for in one network.</summary>
internal sealed class OriginSet
{
    private const string Key = "traffic.origins";

    /// <summary>After so many draws of origins that cannot send, it is cheaper to list those that can.</summary>
    private const int MaxRedraws = 16;

    private readonly CounterRng _rng;

    /// <exception cref="ScenarioException">An id is unknown, or the choice leaves no origin.</exception>
    public OriginSet(Scenario scenario, Network network)
    {
        _rng = new CounterRng(scenario.Seed, "origin");
        bool collects = scenario.Traffic.Collects;
        IEnumerable<int> all = Enumerable.Range(0, network.Count);
        Sensors = scenario.Traffic.Origins switch
        {
            { Ids: { } ids } => [.. ids.Select(id => Find(id, network, collects)).Distinct().Order()],
            { Fraction: { } fraction } => Sample([.. all.Where(network.HasBattery)], fraction, scenario.Seed),
            var origins when origins == Origins.All =>
            [
                .. all.Where(collects ? network.HasBattery : network.TakesPart),
            ],
            _ => [network.Source],
        };
        if (Sensors.Count == 0)
            throw new ScenarioException(Key, $"comes to none of the {network.Participants - 1:N0} sensors in reach.");
    }

    /// <summary>In order of index.</summary>
    public IReadOnlyList<int> Sensors { get; }

    /// <summary>
    /// Draws a broadcast's origin among those that can send, if any can. Redrawing only when it must keeps the other
    /// broadcasts' origins the same with and without a fault.
    /// </summary>
    public int Draw(int broadcast, Func<int, bool> canSend)
    {
        if (Sensors.Count == 1)
            return Sensors[0];
        for (int attempt = 0; attempt < MaxRedraws; attempt++)
        {
            if (Pick(Sensors, attempt) is var sensor && canSend(sensor))
                return sensor;
        }

        int[] able = [.. Sensors.Where(canSend)];
        return Pick(able.Length > 0 ? able : Sensors, MaxRedraws);

        int Pick(IReadOnlyList<int> among, int attempt) => among[(int)(_rng.Uniform(attempt, broadcast) * among.Count)];
    }

    private static int Find(string id, Network network, bool collects) =>
        network.IndexOf(id) switch
        {
            null => throw new ScenarioException(Key, $"names \"{id}\", but no sensor has that id."),
            int sensor when !network.TakesPart(sensor) => throw new ScenarioException(
                Key,
                $"names \"{id}\", which the source cannot reach, so that it takes no part in the run."
            ),
            int sensor when collects && sensor == network.Source => throw new ScenarioException(
                Key,
                $"names \"{id}\", which is the source. Under `collect` the source is the sink, and makes no readings."
            ),
            int sensor => sensor,
        };

    private static int[] Sample(int[] sensors, decimal fraction, long seed)
    {
        var rng = new CounterRng(seed, "origins");
        int count = (int)Math.Round(fraction * sensors.Length, MidpointRounding.AwayFromZero);
        return [.. sensors.OrderBy(sensor => rng.Uniform(sensor, 0)).Take(count).Order()];
    }
}
