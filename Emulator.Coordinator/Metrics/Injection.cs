using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>The state of the run when a broadcast was injected.</summary>
/// <param name="Audience">The sensors that it is meant for.</param>
/// <param name="MustMakeProgress">Whether the progress check applies to it.</param>
/// <param name="ExpectedReceivers">
/// The sensors that it could reach, or the origins whose readings could reach the source, if the run tracks receivers.
/// </param>
/// <param name="ControlSent">The control frames sent before it.</param>
/// <param name="OpenElection">The election that had begun and not settled, as it stood then.</param>
/// <param name="Origin">Where it starts. It is the source under <c>collect</c>.</param>
internal readonly record struct Injection(
    Audience Audience,
    bool MustMakeProgress,
    IReadOnlyList<int> ExpectedReceivers,
    long ControlSent,
    ElectionRecord? OpenElection,
    int Origin
);

/// <summary>A broadcast, or an interval of readings, whose deadline has passed.</summary>
/// <param name="Row">Its metrics.</param>
/// <param name="Injection">The state of the run at its start.</param>
/// <param name="ReachedSomeone">Whether any sensor but its origin got it.</param>
/// <param name="Missed">The expected receivers that did not get it.</param>
internal readonly record struct ClosedBroadcast(
    BroadcastRow Row,
    Injection Injection,
    bool ReachedSomeone,
    IReadOnlyList<int> Missed
)
{
    /// <summary>The sensors that count towards <c>traffic.coverage</c>.</summary>
    public int Served { get; init; } = Row.Reached;

    /// <summary>Its time, or the last moment of its interval.</summary>
    public SimTime LastInjection { get; init; } = Row.Time;

    /// <summary>
    /// How many of the sensors that were up did not get it in time, whether it could reach them or not.
    /// </summary>
    public int DeliveriesMissed => Row.Alive - Row.Reached;
}
