using System.Collections.Immutable;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Dynamics;

/// <summary>Applies mobility, fading, a trace and faults as time passes, and keeps the links up to date.</summary>
internal sealed class NetworkDynamics
{
    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly Trajectory[]? _trajectories;
    private LinkTable _faultFreeInterference;
    private SimTime _nextStep = SimTime.Never;
    private SimTime _nextModelChange;

    /// <param name="scenario">A resolved scenario.</param>
    /// <param name="network">Its network.</param>
    /// <param name="legs">Each sensor's legs, if the scenario names a movement file.</param>
    /// <param name="periodS">The time after which the legs start again, if they do.</param>
    public NetworkDynamics(
        Scenario scenario,
        Network network,
        IReadOnlyList<IReadOnlyList<Leg>>? legs,
        decimal? periodS = null
    )
    {
        _scenario = scenario;
        _network = network;
        Positions = network.Deployment.Positions;
        Faults = new FaultSchedule(FaultEntry.CreateAll(scenario, network));
        FaultFreeLinks = network.Links;
        _faultFreeInterference = network.Signals ?? WithInterference();
        _nextModelChange = network.Model.NextChange(SimTime.Zero);
        InterferenceLinks = _faultFreeInterference;
        CommunicationLinks = network.Links;
        if (scenario.Mobility is not { } mobility)
            return;
        Func<int, IEnumerable<Leg>> legsOf = legs is null
            ? new RandomWaypoint(scenario, Positions!).Legs
            : sensor => legs[sensor];
        _trajectories = [.. Positions!.Select((start, sensor) => new Trajectory(start, legsOf(sensor), periodS))];
        _nextStep = mobility.Step;
    }

    public FaultSchedule Faults { get; }

    public Position[]? Positions { get; private set; }

    /// <summary>The links that there would be with no fault.</summary>
    public LinkTable FaultFreeLinks { get; private set; }

    /// <summary>
    /// The links over which a signal arrives, which the regions are given. A change makes a new object.
    /// </summary>
    public LinkTable InterferenceLinks { get; private set; }

    /// <summary>The links that can deliver a frame.</summary>
    public LinkTable CommunicationLinks { get; private set; }

    /// <summary>When a fault last began or ended, or a link was last made or lost.</summary>
    public SimTime? LastChange { get; private set; }

    /// <summary>Whether the scenario has neither faults nor links that change.</summary>
    public bool IsStatic => _scenario is { HasChangingLinks: false, Faults.Count: 0 };

    /// <summary>The time in which a fading link forgets its past, or null if links do not fade.</summary>
    public SimTime? FadingTime => _scenario.Radio.FadingDb > 0 ? _scenario.Radio.FadingTime : null;

    public SimTime NextChange => SimTime.Min(SimTime.Min(_nextStep, _nextModelChange), Faults.NextChange);

    public ChannelConditions Conditions => Faults.Affect(new ChannelConditions(_scenario.Radio.Loss, 0, SimTime.Zero));

    /// <summary>Whether every sensor has come to rest at the end of its last leg, or none ever moves.</summary>
    public bool HasMovementEnded =>
        _trajectories?.All(each => each.HasEnded((double)(_nextStep - _scenario.Mobility!.Step).Seconds)) ?? true;

    /// <summary>Applies what is due at a horizon, and returns its effects on single sensors.</summary>
    /// <param name="now">The horizon.</param>
    /// <param name="isUp">Whether a sensor takes part and is neither dead nor crashed.</param>
    /// <param name="relays">The current backbone.</param>
    /// <param name="onFault">Called whenever a fault changes.</param>
    public ImmutableArray<SensorFault> AdvanceTo(
        SimTime now,
        Func<int, bool> isUp,
        IReadOnlyList<int> relays,
        Action<FaultChange> onFault
    )
    {
        bool linksMayChange = (now == _nextStep && MoveSensors(now)) || now == _nextModelChange;
        if (linksMayChange)
            RebuildLinks(now);
        ImmutableArray<SensorFault> sensorFaults = [];
        if (now == Faults.NextChange)
        {
            LastChange = now;
            sensorFaults = [.. Faults.Change(now, new FaultContext(Positions, isUp, relays), OnFault)];
        }

        if (linksMayChange)
            UpdateLinks(now);
        return sensorFaults;

        void OnFault(FaultChange change)
        {
            linksMayChange |= change.Fault.ChangesLinks;
            onFault(change);
        }
    }

    /// <summary>Returns whether any sensor has moved.</summary>
    private bool MoveSensors(SimTime now)
    {
        _nextStep = now + _scenario.Mobility!.Step;
        Position[] before = Positions!;
        Positions = Array.ConvertAll(_trajectories!, trajectory => trajectory.At((double)now.Seconds));
        if (!Positions.AsSpan().SequenceEqual(before))
            return true;
        Positions = before;
        return false;
    }

    private void RebuildLinks(SimTime now)
    {
        (FaultFreeLinks, LinkTable? signals) = _network.Model.Build(Positions, now);
        _faultFreeInterference = signals ?? WithInterference();
        _nextModelChange = _network.Model.NextChange(now);
    }

    private LinkTable WithInterference() =>
        _scenario.Radio.UsesAirtime
            ? CoojaInterference.AddTo(FaultFreeLinks, _network.Deployment, _network.Model, Positions)
            : FaultFreeLinks;

    private void UpdateLinks(SimTime now)
    {
        LinkTable before = CommunicationLinks;
        InterferenceLinks = Faults.Affect(_faultFreeInterference, Positions);
        CommunicationLinks =
            InterferenceLinks == _faultFreeInterference
                ? FaultFreeLinks
                : Faults.Affect(FaultFreeLinks, Positions).Rewrite((_, _, prr) => prr > 0 ? prr : null);
        if (!CommunicationLinks.HasSameLinksAs(before) || HaveGoodLinksChanged())
            LastChange = now;

        // The backbone check asks for coverage over good links, so a protocol needs time to find a link that improved.
        bool HaveGoodLinksChanged()
        {
            if (_scenario.Radio is not ({ FadingDb: > 0 } or { FollowTrace: true }))
                return false;
            double minPdr = _scenario.Checks.MinPdr / (1 - _scenario.Radio.Loss);
            return !CommunicationLinks.WithMinPdr(minPdr).HasSameLinksAs(before.WithMinPdr(minPdr));
        }
    }
}
