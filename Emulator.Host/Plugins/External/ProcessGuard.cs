using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Emulator.Host.Hosting;
using Serilog;

namespace Emulator.Host.Plugins.External;

/// <summary>
/// A helper process that kills this one's commands and deletes their temporary folders once this one has ended, even by
/// <c>kill -9</c>. It notices that when its input closes. A command in an endless loop would not.
/// </summary>
internal static class ProcessGuard
{
    public const string Command = "guard";

    private static readonly TimeSpan MaxExitTime = TimeSpan.FromSeconds(5);
    private static readonly Lazy<Process> Guard = new(StartGuard);

    /// <summary>Starts a process that cannot outlive this one.</summary>
    public static Process Start(ProcessStartInfo start)
    {
        _ = Guard.Value;
        Process process = Process.Start(start)!;
        Tell($"+{process.Id}");
        return process;
    }

    /// <summary>Says that a process has ended, so that its id may now be another's.</summary>
    public static void Forget(Process process) => Tell($"-{process.Id}");

    public static string CreateTemporaryFolder(string prefix)
    {
        string folder = Directory.CreateTempSubdirectory(prefix).FullName;
        Tell(JsonSerializer.Serialize(folder));
        return folder;
    }

    /// <summary>The helper's own main method.</summary>
    public static int Run()
    {
        // These reach the whole process group, and the helper must outlast the others.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal => signal.Cancel = true);
        var processes = new HashSet<int>();
        var folders = new List<string>();
        using var input = new StreamReader(Console.OpenStandardInput());
        while (input.ReadLine() is { } line)
        {
            if (!int.TryParse(line, CultureInfo.InvariantCulture, out int id))
                folders.Add(JsonElement.Parse(line).GetString()!);
            else if (id > 0)
                processes.Add(id);
            else
                processes.Remove(-id);
        }

        foreach (int id in processes)
            IfStillThere(() => Kill(id));
        foreach (string folder in folders)
            IfStillThere(() => Directory.Delete(folder, recursive: true));
        return 0;
    }

    private static void Kill(int id)
    {
        using var process = Process.GetProcessById(id);
        process.Kill(entireProcessTree: true);
    }

    private static void IfStillThere(Action remove)
    {
        try
        {
            remove();
        }
        catch (Exception exception) when (exception is SystemException or AggregateException)
        {
            // It has gone already, and there is nobody left to tell.
        }
    }

    private static Process StartGuard()
    {
        Process guard = Process.Start(ThisProgram.StartInfo(Command))!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            lock (guard)
                IfStillThere(guard.StandardInput.Close);
            guard.WaitForExit(MaxExitTime);
        };
        return guard;
    }

    private static void Tell(string line)
    {
        try
        {
            lock (Guard.Value)
                Guard.Value.StandardInput.WriteLine(line);
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            Log.Debug("The process that cleans up after commands has ended");
        }
    }
}
