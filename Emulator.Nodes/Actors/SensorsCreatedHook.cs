using Akka.Actor.Setup;

namespace Emulator.Nodes.Actors;

/// <summary>Lets the owner of the process act between the creation of a run's sensors and its first window.</summary>
/// <param name="callback">Gets the number of sensors that the run has in this process.</param>
internal sealed class SensorsCreatedHook(Action<int> callback) : Setup
{
    public Action<int> Callback { get; } = callback;
}
