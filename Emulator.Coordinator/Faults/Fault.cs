using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Faults;

/// <summary>
/// An injected fault. A fault only describes what holds while it is active, and <see cref="FaultSchedule"/> combines
/// all the active ones, so any faults may overlap. To add a kind, derive from this class and list it in
/// <see cref="FaultEntry"/>.
/// </summary>
internal abstract class Fault(FaultEntry entry)
{
    /// <summary>Its position in the scenario's list, counted from 1.</summary>
    public int Number => entry.Number;

    /// <summary>The key that names its kind.</summary>
    public string Kind => entry.Kind;

    /// <summary>Which occurrence of a recurring fault this is, counted from 1, or null if it does not recur.</summary>
    public int? Occurrence => entry.Settings.Every is null ? null : entry.Occurrence;

    public virtual SimTime Start { get; } = entry.Settings.At!.Value;

    public virtual SimTime End => entry.Settings.For is { } length ? Start + length : SimTime.Never;

    /// <summary>The sensors that it hits, once it has begun.</summary>
    public IReadOnlyList<int> Sensors { get; private set; } = [];

    /// <summary>The sensors that it affects at present.</summary>
    public virtual IReadOnlyCollection<int> Affected => Sensors;

    /// <summary>Whether it hits and releases single sensors while it is active.</summary>
    public virtual bool HasTransitions => false;

    public virtual SimTime NextTransition => SimTime.Never;

    /// <summary>Whether it will recur without end.</summary>
    public bool RecursForever => entry.Settings is { Every: not null, Times: null };

    /// <summary>Whether it makes the radio so unreliable that the checks are suspended while it lasts.</summary>
    public virtual bool IsNoise => false;

    public virtual bool Crashes => false;

    public virtual long DriftPartsPerBillion => 0;

    public virtual double MutedShare => 0;

    public virtual bool ChangesLinks => false;

    /// <summary>
    /// Whether it can be the reason that a sensor is out of the source's reach at a time after its start.
    /// </summary>
    public virtual bool CanCutOffAt(SimTime time) => (Crashes || ChangesLinks) && time < End;

    /// <summary>Selects its sensors, and returns its one-off effects on them.</summary>
    public IEnumerable<SensorFault> Begin(FaultContext context)
    {
        Sensors = SelectSensors(context);
        return Sensors.SelectMany(EffectsOn);
    }

    /// <summary>Creates its next occurrence, if it has one.</summary>
    public Fault? Recur() => entry.CreateNextOccurrence();

    /// <summary>Hits or releases the sensor that is due at <see cref="NextTransition"/>.</summary>
    public virtual (int Sensor, bool Begins) TakeTransition() => throw new InvalidOperationException();

    /// <summary>Returns a link's packet reception ratio under this fault, or null if the link is gone.</summary>
    public virtual int? Affect(int from, int to, int prr, Position[]? positions) => prr;

    public virtual ChannelConditions Affect(ChannelConditions conditions) => conditions;

    protected virtual IReadOnlyList<int> SelectSensors(FaultContext context) => [];

    protected virtual IEnumerable<SensorFault> EffectsOn(int sensor) => [];
}

/// <summary>A fault begins or ends, for all its sensors or, in a transition, for one.</summary>
internal sealed record FaultChange(
    Fault Fault,
    bool Begins,
    IReadOnlyCollection<int> Sensors,
    bool IsTransition = false
);

/// <summary>The state of the network when a fault begins.</summary>
/// <param name="Positions">Where the sensors are, if that is known.</param>
/// <param name="IsUp">Whether a sensor takes part and is neither dead nor crashed.</param>
/// <param name="Relays">The backbone that settled last.</param>
internal sealed record FaultContext(Position[]? Positions, Func<int, bool> IsUp, IReadOnlyList<int> Relays);
