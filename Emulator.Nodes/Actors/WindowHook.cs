using Akka.Actor.Setup;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Actors;

/// <summary>The work of one region in one window.</summary>
/// <param name="Region">The region's number.</param>
/// <param name="Start">The start of the window.</param>
/// <param name="Copies">The copies that its sensors' steps handled, which on a perfect radio is all.</param>
/// <param name="BorderCopies">Those of them that it handled before it could send its batches.</param>
/// <param name="CrossingFrames">The frames that it has sent to its neighbours since its last window.</param>
internal readonly record struct WindowWork(int Region, SimTime Start, int Copies, int BorderCopies, int CrossingFrames);

/// <summary>Called on a region's thread after each window, if the actor system's setup has one.</summary>
internal sealed class WindowHook(Action<WindowWork> callback) : Setup
{
    public Action<WindowWork> Callback => callback;
}
