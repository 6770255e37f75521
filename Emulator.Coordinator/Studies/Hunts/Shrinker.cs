using Akka.Actor;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Studies.Hunts;

/// <summary>
/// Shrinks a failing run by delta debugging. It tries one simplification after another, keeps each under which the same
/// check still fails, and repeats until none is kept.
/// </summary>
/// <param name="system">The actor system that runs the trials.</param>
/// <param name="failure">A run that broke a check.</param>
/// <param name="sensorsFile">The name under which the remaining sensors will be saved.</param>
/// <param name="stop">Ends the search early, and leaves the smallest failure so far in <see cref="Best"/>.</param>
internal sealed class Shrinker(ActorSystem system, Trial failure, string sensorsFile, CancellationToken stop)
{
    public const int MaxTries = 20_000;

    /// <summary>Below this many sensors, trying every pair and every other source is cheap.</summary>
    private const int FewSensors = 40;

    private readonly string _check = failure.Violation!.Check;
    private int _accepted;

    public Trial Best { get; private set; } = failure;

    public int Tries { get; private set; }

    private Scenario Scenario => Best.Setup.Scenario;

    private Network Network => Best.Setup.Network;

    public async Task RunAsync()
    {
        await TryFaults([.. Scenario.Faults.Select(WithTargetsThatWereHit)]);
        await TryScenario(Scenario with { Mobility = null });
        if (Network.Deployment.Trace is not null)
        {
            await TryScenario(
                Scenario with
                {
                    Radio = Scenario.Radio with { FollowTrace = null },
                },
                Network.Deployment with
                {
                    Trace = null,
                }
            );
        }

        await TryTraffic(Scenario.Traffic with { Arrivals = Arrivals.Periodic });
        int acceptedBefore;
        do
        {
            acceptedBefore = _accepted;
            await ShrinkBroadcasts();
            await ShrinkOrigins();
            await RemoveChunks(() => Scenario.Faults, TryFaults);
            for (int index = 0; index < Scenario.Faults.Count; index++)
                await ShrinkFault(index);
            if (await TryMovingSensorsToFile())
                await ShrinkNetwork(isStuck: () => acceptedBefore == _accepted);
        } while (acceptedBefore != _accepted);
    }

    /// <summary>Tries to remove consecutive chunks of items, halving the chunk length down to one.</summary>
    private static async Task RemoveChunks<T>(Func<IReadOnlyList<T>> items, Func<T[], Task<bool>> tryKeeping)
    {
        for (int length = items().Count; length > 0; length /= 2)
        {
            int start = 0;
            while (start < items().Count)
            {
                if (!await tryKeeping([.. items().Take(start), .. items().Skip(start + length)]))
                    start += length;
            }
        }
    }

    private FaultSettings WithTargetsThatWereHit(FaultSettings fault, int index) =>
        FaultEdits.WithTargetIds(fault, Best.Hits.GetValueOrDefault(index + 1));

    private async Task ShrinkBroadcasts()
    {
        var violatedAt = new SimTime((long)(Best.Violation!.TimeS * 1_000_000));
        int needed = (int)new InjectionSchedule(Scenario).FirstFrom(violatedAt);
        if (needed < Scenario.Traffic.Broadcasts)
            await TryTraffic(Scenario.Traffic with { Broadcasts = needed });
    }

    /// <summary>
    /// Tries the source as the only origin of broadcasts, and otherwise names the origins and drops some.
    /// </summary>
    private async Task ShrinkOrigins()
    {
        TrafficSettings traffic = Scenario.Traffic;
        if (traffic.Demand == TrafficPattern.SourceBroadcast)
            return;
        if (!traffic.Collects && await TryTraffic(traffic with { Origins = Origins.Source }))
            return;
        await RemoveChunks<string>(
            () => [.. new OriginSet(Scenario, Network).Sensors.Select(Network.Id)],
            ids => TryTraffic(traffic with { Origins = new Origins { Ids = ids } })
        );
    }

    /// <summary>Gives a fault fewer occurrences and targets, then a shorter duration, then an earlier start.</summary>
    private async Task ShrinkFault(int index)
    {
        while (Fault().Every is not null && await TryFewerOccurrences())
            await ShrinkBroadcasts();
        if (Fault() is { Every: null } single && FaultEdits.Parts(single).Count == 0)
            await Replace(WithTargetsThatWereHit(single, index));
        await RemoveChunks(() => FaultEdits.Parts(Fault()), parts => Replace(FaultEdits.WithParts(Fault(), parts)));
        while (Fault().For is { Microseconds: >= 2000 } length && await Replace(Fault() with { For = Half(length) }))
            await ShrinkBroadcasts();
        while (Fault().After is { Microseconds: >= 2000 } wait && await Replace(Fault() with { After = Half(wait) }))
            await ShrinkBroadcasts();
        while (Fault().At is { Microseconds: >= 1000 } start && await Replace(Fault() with { At = Half(start) }))
            await ShrinkBroadcasts();

        FaultSettings Fault() => Scenario.Faults[index];

        async Task<bool> TryFewerOccurrences()
        {
            FaultSettings fault = Fault();
            if (await Replace(fault with { Every = null, Times = null }))
                return true;
            int times = fault.Times ?? 1 + Best.Result.Recovery.Count(each => each.Fault == index + 1);
            return times > 1
                && (
                    await Replace(fault with { Times = times - 1 })
                    || await Replace(fault with { At = fault.At + fault.Every, Times = times - 1 })
                );
        }

        Task<bool> Replace(FaultSettings fault) =>
            TryFaults([.. Scenario.Faults.Select((old, i) => i == index ? fault : old)]);

        static SimTime Half(SimTime time) => SimTime.FromMilliseconds(time.Microseconds / 2000);
    }

    /// <summary>Sensors can be removed only once the scenario lists them in a file of its own.</summary>
    private async Task<bool> TryMovingSensorsToFile()
    {
        // A movement file names its sensors, and the saved table holds no trace, nor batteries beside links.
        bool fitsTable =
            Network.Deployment is not ({ Trace: not null } or { MeasuredLinks: not null, Batteries: not null });
        if (Scenario.Mobility?.File is not null || !fitsTable)
            return false;
        return Scenario.Topology.File == sensorsFile
            || await TrySubnetwork([.. Enumerable.Range(0, Network.Count)], Network.Source);
    }

    private async Task ShrinkNetwork(Func<bool> isStuck)
    {
        // The furthest sensors go first, because what lies beyond a failure rarely matters to it.
        await RemoveChunks<int>(
            () => [.. Others().OrderByDescending(Network.Layer)],
            kept => TrySubnetwork(kept, Network.Source)
        );

        // A failure far from the source needs the whole path there, unless the source moves closer.
        for (int source = 0; isStuck() && Network.Count <= 4 * FewSensors && source < Network.Count; source++)
        {
            if (source != Network.Source)
                await TrySubnetwork([.. Others()], source);
        }

        // Some sensors can be removed only in pairs.
        for (int a = 0; isStuck() && Network.Count <= FewSensors && a < Network.Count; a++)
        {
            for (int b = 0; isStuck() && b < a; b++)
            {
                if (a != Network.Source && b != Network.Source)
                    await TrySubnetwork([.. Others().Except([a, b])], Network.Source);
            }
        }

        IEnumerable<int> Others() => Enumerable.Range(0, Network.Count).Where(sensor => sensor != Network.Source);
    }

    /// <summary>
    /// Tries the network with only these sensors and this source, without any that the source then cannot reach.
    /// </summary>
    private Task<bool> TrySubnetwork(int[] sensors, int source)
    {
        HashSet<int> chosen = [.. sensors];
        int[] layers = Network.Links.Layers(source, chosen.Contains, _ => true);
        int[] kept = [.. Enumerable.Range(0, Network.Count).Where(sensor => layers[sensor] != LinkTable.NoLayer)];

        // The trial must match the saved file, which holds links or positions but not both, and no radio medium.
        Deployment savable = Network.Deployment with
        {
            Positions = Network.Deployment.MeasuredLinks is null ? Network.Deployment.Positions : null,
            Medium = null,
            WeakLinksInterfere = false,
            HasProbabilities = Network.NeedsProbabilities,
        };
        Deployment deployment = savable.Subset(kept, Network.Model.HasOwnRanges ? Network.Model.Range : null);
        HashSet<string> ids = [.. deployment.Ids];
        var topology = new TopologySettings
        {
            File = sensorsFile,
            Range = deployment.Ranges is null ? Scenario.Topology.Range : null,
            MinPdr = Scenario.Topology.MinPdr,
            Source = Network.Id(source),
        };

        // The ranges that were drawn already include the reference loss.
        RadioSettings radio = deployment.Ranges is null
            ? Scenario.Radio
            : Scenario.Radio with
            {
                ReferenceLossDb = null,
            };
        var faults = Scenario.Faults.Select(fault => FaultEdits.RestrictedTo(fault, ids)).OfType<FaultSettings>();
        TrafficSettings traffic = Scenario.Traffic;
        if (traffic.Origins?.Ids is { } origins)
            traffic = traffic with { Origins = new Origins { Ids = [.. origins.Where(ids.Contains)] } };
        return TryScenario(
            Scenario with
            {
                Topology = topology,
                Radio = radio,
                Traffic = traffic,
                Faults = [.. faults],
            },
            deployment
        );
    }

    private Task<bool> TryTraffic(TrafficSettings traffic) => TryScenario(Scenario with { Traffic = traffic });

    private Task<bool> TryFaults(FaultSettings[] faults) => TryScenario(Scenario with { Faults = faults });

    /// <summary>Runs a candidate, and makes it the best if the same check still fails.</summary>
    private async Task<bool> TryScenario(Scenario scenario, Deployment? deployment = null)
    {
        if (Tries == MaxTries || (scenario == Scenario && deployment is null))
            return false;
        RunSetup setup;
        try
        {
            setup = Best.Setup with
            {
                Scenario = scenario,
                Network = deployment is null ? Network : NetworkBuilder.FromDeployment(scenario, deployment),
            };
            FaultEntry.CreateAll(scenario, setup.Network);
            _ = new OriginSet(scenario, setup.Network);
        }
        catch (ScenarioException)
        {
            // The candidate is not a valid scenario, for example because a crash has no target left.
            return false;
        }

        Tries++;
        Trial trial = await Trial.RunAsync(system, setup, stop);
        if (trial.Violation?.Check != _check)
            return false;
        Best = trial;
        _accepted++;
        return true;
    }
}
