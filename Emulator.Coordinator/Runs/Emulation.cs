using Akka.Actor;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Runs;

/// <summary>Starts a <see cref="CoordinatorActor"/> for one run, and waits for its result.</summary>
/// <param name="system">An actor system with the settings of <c>RuntimeConfig</c>.</param>
internal sealed class Emulation(ActorSystem system) : IDisposable
{
    private IActorRef _coordinator = ActorRefs.Nobody;

    /// <summary>
    /// The default number of threads. In a small network a barrier between threads costs more than it saves.
    /// </summary>
    public static int ThreadsFor(int sensors, int cores) => Math.Max(1, Math.Min(sensors / 10_000, cores));

    /// <summary>Cancelling <paramref name="interrupt"/> ends the run early, and still gives a result.</summary>
    public async Task<RunResult> RunAsync(RunSetup setup, RunHost host, CancellationToken interrupt)
    {
        var outcome = new TaskCompletionSource<RunResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        _coordinator = system.ActorOf(
            Props.Create<CoordinatorActor>(new RunState(setup, host.Observer), host, outcome)
        );
        using CancellationTokenRegistration _ = interrupt.Register(() =>
            _coordinator.Tell(new CoordinatorActor.Interrupt())
        );
        return await outcome.Task;
    }

    /// <summary>
    /// Stops the run's actors. That takes as long as starting them did, so a process about to exit skips it.
    /// </summary>
    public void Dispose() => system.Stop(_coordinator);
}
