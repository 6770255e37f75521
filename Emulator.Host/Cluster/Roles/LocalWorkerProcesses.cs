using System.Diagnostics;
using System.Text;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Hosting;
using Serilog;

namespace Emulator.Host.Cluster.Roles;

/// <summary>
/// The worker processes that <c>--workers</c> starts. Each reads the cluster key from standard input, so that the key
/// never reaches a disk. Each exits when that pipe closes, which happens however the parent ends.
/// </summary>
internal sealed class LocalWorkerProcesses : IDisposable
{
    /// <summary>The hidden option that marks a worker as a child process.</summary>
    public const string ChildFlag = "--child";

    private readonly List<Process> _processes = [];

    /// <summary>Called in the child. Reads the key, and kills the child once its parent has exited.</summary>
    public static ClusterKey AttachToParent()
    {
        string key = Console.In.ReadLine() ?? "";
        new Thread(() =>
        {
            Console.In.ReadToEnd();
            using var self = Process.GetCurrentProcess();
            self.Kill();
        })
        {
            IsBackground = true,
        }.Start();
        return ClusterKey.Parse(key.Replace('|', '\n'), "standard input");
    }

    public void Start(HostPort coordinator, NodeSettings settings, Action onExit)
    {
        ProcessStartInfo start = ThisProgram.StartInfo(
            "worker",
            "--join",
            coordinator.ToString(),
            "--failure-timeout",
            $"{(long)settings.FailureTimeout.TotalMilliseconds}ms",
            ChildFlag
        );
        start.StandardInputEncoding = Encoding.ASCII;
        var process = new Process { StartInfo = start, EnableRaisingEvents = true };
        process.Exited += (_, _) => onExit();
        process.Start();
        _processes.Add(process);
        int id = process.Id;
        Log.Debug("Started worker process {Process}", id);
        process.ErrorDataReceived += (_, line) =>
            Log.Debug("Worker process {Process}: {Line}", id, line.Data ?? "ended");
        process.BeginErrorReadLine();
        try
        {
            process.StandardInput.WriteLine(settings.Key!.Pem.Replace('\n', '|'));
        }
        catch (IOException)
        {
            // The process has already exited, and onExit reports that.
        }
    }

    public void Dispose()
    {
        _processes.ForEach(process => process.Kill());
        foreach (Process process in _processes)
        {
            process.WaitForExit();
            process.Dispose();
        }
    }
}
