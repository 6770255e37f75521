using System.Collections.Concurrent;
using Emulator.Host.Sweeps.Tasks;
using Serilog;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>
/// A pool of runner processes. It starts one whenever none is free, so the caller's parallelism sets its size.
/// </summary>
internal sealed class RunnerPool(bool loadsCode) : IDisposable
{
    private readonly ConcurrentStack<RunnerProcess> _free = new();

    /// <summary>Returns a record even if the run crashes, and throws if it is cancelled.</summary>
    public async Task<RunRecord> RunAsync(SweepTask task, CancellationToken stop)
    {
        // A process can die for unrelated reasons, so the run counts as crashed only if a fresh process dies too.
        var (record, cause) = await TryAsync(
            _free.TryPop(out RunnerProcess? free) ? free : new RunnerProcess(loadsCode),
            task,
            stop
        );
        if (record is not null)
            return record;
        Log.Debug("Trying a run again, because {Cause}", cause);
        (record, cause) = await TryAsync(new RunnerProcess(loadsCode), task, stop);
        return record ?? RunRecord.Crash(cause!) with { ProcessDied = true };
    }

    /// <summary>Ends the idle processes. Each busy one ends when its run is cancelled.</summary>
    public void Dispose()
    {
        while (_free.TryPop(out RunnerProcess? runner))
            runner.Dispose();
    }

    private async Task<(RunRecord? Record, string? Cause)> TryAsync(
        RunnerProcess runner,
        SweepTask task,
        CancellationToken stop
    )
    {
        RunRecord? record = null;
        try
        {
            using (stop.Register(runner.Kill))
                record = await runner.RunAsync(task);
            stop.ThrowIfCancellationRequested();
            return (record, record is null ? await runner.DescribeExitAsync() : null);
        }
        finally
        {
            // After a crash a thread may still be spinning, so the process is not reused.
            if (record is { Status: not RunStatus.Crashed } && !stop.IsCancellationRequested)
                _free.Push(runner);
            else
                runner.Dispose();
        }
    }
}
