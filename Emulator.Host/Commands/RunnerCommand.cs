using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Commands;

/// <summary>
/// The child side of a <see cref="RunnerProcess"/>. It reads tasks from standard input and writes results to standard
/// output.
/// </summary>
internal sealed class RunnerCommand : CliCommand
{
    private readonly Option<bool> _noCode = new(RunnerProcess.NoCodeFlag);

    public RunnerCommand()
        : base(RunnerProcess.Command, "Do a sweep's runs for the process that started this one.")
    {
        Hidden = true;
        Add(_noCode);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        // Ctrl-C reaches the whole process group, and only the parent should act on it.
        using var ignored = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using Stream output = Console.OpenStandardOutput();

        // Anything that a user's protocol prints would corrupt the results on standard output.
        Console.SetOut(TextWriter.Null);
        var tasks = Channel.CreateUnbounded<SweepTask>();
        new Thread(() => Listen(tasks.Writer)) { IsBackground = true }.Start();
        var runner = new SweepTaskRunner(loadsCode: !arguments.GetValue(_noCode));
        await foreach (SweepTask task in tasks.Reader.ReadAllAsync())
            RunnerPipe.Write(output, SweepTaskResult.Of(task, await runner.RunAsync(task)));
        return ExitCode.Done;
    }

    /// <summary>Keeps reading during a run, so that this process notices its parent's exit and ends too.</summary>
    private static void Listen(ChannelWriter<SweepTask> tasks)
    {
        try
        {
            using Stream input = Console.OpenStandardInput();
            while (true)
                tasks.TryWrite(RunnerPipe.Read<SweepTask>(input));
        }
        catch (IOException)
        {
            using var self = Process.GetCurrentProcess();
            self.Kill();
        }
    }
}
