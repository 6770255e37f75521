using System.Diagnostics;
using System.Text;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Hosting;
using Serilog;

namespace Emulator.Host.Cluster.Roles;

/// <summary>
/// Worker processes that this one starts. Each gets the key on its standard input, so that it never touches a disk, and
/// exits when that closes, which the system sees to however this process ends.
/// </summary>
internal sealed class LocalWorkerProcesses : IDisposable
{
    /// <summary>The option that tells a worker that it is one of these.</summary>
    public const string ChildFlag = "--child";

    private readonly List<Process> _processes = [];

    /// <summary>In the worker: reads the key, and ends the process when its parent has gone.</summary>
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
            // It has ended already, and onExit says so.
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
