using System.Collections.Immutable;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;

namespace Emulator.Coordinator.Dynamics;

/// <summary>What changes around the sensors, whatever they do: their places, the faults, and so the links.</summary>
internal sealed class NetworkDynamics
{
    private readonly RunSetup _setup;
    private readonly Trajectory[]? _trajectories;
    private SimTime _nextStep = SimTime.Never;

    public NetworkDynamics(RunSetup setup)
    {
        _setup = setup;
        Positions = setup.Network.Deployment.Positions;
        Faults = new FaultSchedule(FaultEntry.CreateAll(setup.Scenario, setup.Network));
        FaultFreeLinks = InterferenceLinks = CommunicationLinks = setup.Network.Links;
        if (setup.Scenario.Mobility is not { } mobility)
            return;
        Func<int, IEnumerable<Leg>> legs = setup.Legs is { } script
            ? sensor => script[sensor]
            : new RandomWaypoint(setup.Scenario, Positions!).Legs;
        _trajectories = [.. Positions!.Select((start, sensor) => new Trajectory(start, legs(sensor)))];
        _nextStep = mobility.Step;
    }

    public FaultSchedule Faults { get; }

    public Position[]? Positions { get; private set; }

    /// <summary>The links that there would be with no fault.</summary>
    public LinkTable FaultFreeLinks { get; private set; }

    /// <summary>
    /// The links over which a signal arrives, which the regions are given. A new object whenever they change.
    /// </summary>
    public LinkTable InterferenceLinks { get; private set; }

    /// <summary>Those of them that can deliver a frame.</summary>
    public LinkTable CommunicationLinks { get; private set; }

    /// <summary>When a fault last began or ended, or a link was last made or lost.</summary>
    public SimTime? LastChange { get; private set; }

    /// <summary>Whether nothing ever moves or goes wrong.</summary>
    public bool IsStatic => _setup.Scenario is { Mobility: null, Faults.Count: 0 };

    public SimTime NextChange => SimTime.Min(_nextStep, Faults.NextChange);

    public ChannelConditions Conditions =>
        Faults.Affect(new ChannelConditions(_setup.Scenario.Radio.Loss, 0, SimTime.Zero));

    /// <summary>Does what is due at a horizon, and returns what that does to single sensors.</summary>
    /// <param name="now">The horizon.</param>
    /// <param name="isUp">Whether a sensor takes part and is neither dead nor crashed.</param>
    /// <param name="relays">The backbone that settled last.</param>
    /// <param name="announce">Told of each fault, and whether it begins or ends.</param>
    public ImmutableArray<SensorFault> AdvanceTo(
        SimTime now,
        Func<int, bool> isUp,
        IReadOnlyList<int> relays,
        Action<Fault, bool> announce
    )
    {
        bool mustRelink = now == _nextStep && Move(now);
        ImmutableArray<SensorFault> sensorFaults = [];
        if (now == Faults.NextChange)
        {
            LastChange = now;
            sensorFaults = [.. Faults.Change(now, new FaultContext(Positions, isUp, relays), (fault, begins) =>
                {
                    mustRelink |= fault.ChangesLinks;
                    announce(fault, begins);
                })];
        }

        if (mustRelink)
            Relink(now);
        return sensorFaults;
    }

    private bool Move(SimTime now)
    {
        _nextStep = now + _setup.Scenario.Mobility!.Step;
        Position[] before = Positions!;
        Positions = Array.ConvertAll(_trajectories!, journey => journey.At((double)now.Seconds));
        if (Positions.AsSpan().SequenceEqual(before))
            return false;
        FaultFreeLinks = _setup.Network.Model.BuildLinks(Positions);
        return true;
    }

    private void Relink(SimTime now)
    {
        LinkTable before = CommunicationLinks;
        InterferenceLinks = Faults.Affect(FaultFreeLinks, Positions);
        CommunicationLinks =
            InterferenceLinks == FaultFreeLinks
                ? InterferenceLinks
                : InterferenceLinks.Rewrite((_, _, prr) => prr > 0 ? prr : null);
        if (!CommunicationLinks.HasSameLinksAs(before))
            LastChange = now;
    }
}
