using Akka.Actor;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Plugins.External;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Cluster.Sweeps;

/// <summary>A worker's side of a sweep. It passes each task to a runner process and sends the result back.</summary>
/// <param name="start">The message that started the sweep.</param>
/// <param name="coordinator">The actor that receives the results.</param>
/// <param name="loadsCode">Whether the coordinator has proved that it holds the key.</param>
/// <param name="fail">Receives failures of this machine, such as a process that cannot be started.</param>
internal sealed class SweepJob(StartSweep start, IActorRef coordinator, bool loadsCode, Action<Exception> fail)
    : IDisposable
{
    private const int Coordinator = 0;

    private readonly ChunkedChannel _channel = new(start.Attempt, self: 1, [coordinator, ActorRefs.Nobody]);
    private readonly Dictionary<string, BundledFile> _files = [];
    private readonly RunnerPool _pool = new(loadsCode);
    private readonly CancellationTokenSource _stop = new();

    public WorkerProgress Progress => new() { Attempt = start.Attempt, Counts = _channel.Counts };

    public void Receive(Chunk chunk)
    {
        switch (_channel.Receive(chunk))
        {
            case BundledFile file:
                _files[file.Path] = file;
                break;
            case SweepTask task:
                ScenarioBundle bundle = task.Bundle with
                {
                    Files = [.. task.Bundle.Files.Select(file => _files[file.Path])],
                };
                _ = RunAsync(task with { Bundle = bundle }, _stop.Token);
                break;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _pool.Dispose();
    }

    private async Task RunAsync(SweepTask task, CancellationToken stop)
    {
        // Starting a process is slow, and this may be the thread that reads the coordinator's connection.
        await Task.Yield();
        try
        {
            // The worker leaves, so that the others get its runs and none is recorded as a crash.
            if (loadsCode && SweepTaskRunner.MissingProgram(task.Bundle) is { } program)
                throw new ClusterException(ProgramSearch.DescribeMissing(program));
            _channel.Send(Coordinator, SweepTaskResult.Of(task, await _pool.RunAsync(task, stop)));
        }
        catch (Exception exception)
        {
            if (!stop.IsCancellationRequested)
                fail(exception);
        }
    }
}
