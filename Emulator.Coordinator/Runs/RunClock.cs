using System.Diagnostics;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Measures the wall and CPU time of a run's setup and execution. Its readings reach only <c>execution</c>.
/// </summary>
internal sealed class RunClock
{
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private (TimeSpan Wall, TimeSpan Cpu)? _started;
    private (TimeSpan Wall, TimeSpan Cpu)? _stopped;

    private (TimeSpan Wall, TimeSpan Cpu) Now => (_wall.Elapsed, Environment.CpuUsage.TotalTime);

    /// <summary>The peak memory of this process.</summary>
    public static double PeakMib()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Round(process.PeakWorkingSet64 / (1024.0 * 1024), 1);
    }

    public void StartRun() => _started ??= Now;

    public void StopRun() => _stopped = Now;

    public Execution Read(int threads, Usage usage)
    {
        IReadOnlyList<WorkerMetrics> workers = usage.Workers;
        double workerCpuS = workers.Sum(worker => worker.RunCpuS) + usage.RecoveryCpuS;
        var stopped = _stopped ?? Now;
        var started = _started ?? stopped;
        return new Execution(
            workers.Count,
            threads,
            Recoveries: 0,
            Seconds(started.Wall),
            Seconds(stopped.Wall - started.Wall),
            Seconds(stopped.Cpu - started.Cpu + TimeSpan.FromSeconds(workerCpuS)),
            Math.Round(PeakMib() + workers.Sum(worker => worker.PeakMib), 1)
        )
        {
            PerWorker = workers,
        };
    }

    private static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 4);
}
