using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Threading.Channels;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Commands;

/// <summary>
/// The process behind a <see cref="RunnerProcess"/>: errands come on standard input, and their records leave on
/// standard output.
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
        // Ctrl-C reaches a whole process group, and the parent decides what becomes of the run.
        using var ignored = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using Stream output = Console.OpenStandardOutput();

        // What a user's protocol prints must not pass for a record.
        Console.SetOut(TextWriter.Null);
        var tasks = Channel.CreateUnbounded<SweepTask>();
        new Thread(() => Listen(tasks.Writer)) { IsBackground = true }.Start();
        var runner = new SweepTaskRunner(loadsCode: !arguments.GetValue(_noCode));
        await foreach (SweepTask task in tasks.Reader.ReadAllAsync())
            RunnerPipe.Write(output, SweepTaskResult.Of(task, await runner.RunAsync(task)));
        return ExitCode.Done;
    }

    /// <summary>Reads on during a run, so that this process ends with its parent, however that ends.</summary>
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
