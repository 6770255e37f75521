using System.Collections.Concurrent;
using Emulator.Host.Sweeps.Tasks;
using Serilog;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>
/// This machine's runner processes. It starts one whenever none is free, so its caller decides how many there are.
/// </summary>
internal sealed class RunnerPool(bool loadsCode) : IDisposable
{
    private readonly ConcurrentStack<RunnerProcess> _free = new();

    /// <summary>Gives a record whatever the run does, unless it is stopped.</summary>
    public async Task<RunRecord> RunAsync(SweepTask task, CancellationToken stop)
    {
        // A process can die for reasons that are not the run's, so the run is blamed only if a fresh one dies of it
        // too.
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

    /// <summary>Ends the processes that are free. Each of the others ends when its run is stopped.</summary>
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
            // After a crash a thread may still be spinning in it.
            if (record is { Status: not RunStatus.Crashed } && !stop.IsCancellationRequested)
                _free.Push(runner);
            else
                runner.Dispose();
        }
    }
}
