using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;

namespace Emulator.Coordinator.Faults;

/// <summary>
/// Something that goes wrong for a while. A fault only says what holds while it is active, and the state of the
/// network is worked out from all active ones together, so any of them may overlap.
/// </summary>
internal abstract class Fault(FaultEntry entry)
{
    /// <summary>Its place in the scenario's list, counted from 1.</summary>
    public int Number => entry.Number;

    /// <summary>The key that names its kind.</summary>
    public string Kind => entry.Kind;

    public SimTime Start { get; } = entry.Settings.At!.Value;

    public virtual SimTime End => entry.Settings.For is { } length ? Start + length : SimTime.Never;

    /// <summary>The sensors that it hits, once it has begun.</summary>
    public IReadOnlyList<int> Sensors { get; private set; } = [];

    /// <summary>Whether it makes the radio so unreliable that no backbone can be judged meanwhile.</summary>
    public virtual bool IsNoise => false;

    public virtual bool Crashes => false;

    public virtual long DriftPartsPerBillion => 0;

    public virtual bool ChangesLinks => false;

    /// <summary>Chooses its sensors, and returns what it does to them once and for all.</summary>
    public IEnumerable<SensorFault> Begin(FaultContext context) =>
        (Sensors = SelectSensors(context)).SelectMany(EffectsOn);

    /// <summary>The chance that a link is left with, or null if it is gone.</summary>
    public virtual int? Affect(int from, int to, int prr, Position[]? positions) => prr;

    public virtual ChannelConditions Affect(ChannelConditions conditions) => conditions;

    protected virtual IReadOnlyList<int> SelectSensors(FaultContext context) => [];

    protected virtual IEnumerable<SensorFault> EffectsOn(int sensor) => [];
}

/// <summary>What a fault finds when it begins.</summary>
/// <param name="Positions">Where the sensors are, if that is known.</param>
/// <param name="IsUp">Whether a sensor takes part and is neither dead nor crashed.</param>
/// <param name="Relays">The backbone that settled last.</param>
internal sealed record FaultContext(Position[]? Positions, Func<int, bool> IsUp, IReadOnlyList<int> Relays);
