using System.CommandLine;
using System.Runtime.InteropServices;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Roles;
using Emulator.Host.Commands.Options;
using Emulator.Host.Files;
using Emulator.Host.Hosting;
using Emulator.Host.Plugins.External;
using Serilog.Events;

namespace Emulator.Host.Commands;

internal sealed class WorkerCommand : CliCommand
{
    private readonly Option<string> _join = new("--join")
    {
        Description = "The coordinator, which need not be running yet.",
        HelpName = "HOST:PORT",
        Required = true,
    };
    private readonly Option<string> _log = CliOption.Text(
        "--log",
        "FILE",
        "Also write a full log, Akka's included, to this new file."
    );
    private readonly Option<bool> _child = new(LocalWorkerProcesses.ChildFlag) { Hidden = true };
    private readonly NodeOptions _node;

    public WorkerCommand()
        : base("worker", "Lend this machine to a coordinator, for run after run.")
    {
        Add(_join);
        _node = new NodeOptions(
            this,
            "Regions to hold, or in a sweep runs at a time. By default chosen from the network's size and the cores."
        );
        Add(_log);
        Add(_child);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        PrintedLines.Level = LogEventLevel.Information;
        var coordinator = HostPort.Parse(_join.Name, arguments.GetRequiredValue(_join), allowsAnyPort: false);
        var capacity = new WorkerCapacity(Environment.ProcessorCount, _node.Threads(arguments));
        if (arguments.GetValue(_child))
        {
            // Ctrl-C reaches the whole process group, and the coordinator needs its workers to finish the run cleanly.
            using var ignored = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
            await WorkerLoop.RunAsync(
                coordinator,
                new NodeSettings(null, null, LocalWorkerProcesses.AttachToParent(), _node.FailureTimeout(arguments)),
                capacity,
                CancellationToken.None
            );
            return ExitCode.Done;
        }

        NodeSettings settings = _node.Read(arguments, "a worker");
        if (arguments.GetValue(_log) is { } path)
        {
            await OutputFile.CreateNamed(path).DisposeAsync();
            Logs.AddFile(path);
        }

        using var interrupt = new InterruptHandler();
        try
        {
            await WorkerLoop.RunAsync(coordinator, settings, capacity, interrupt.Token);
        }
        catch (OperationCanceledException)
        {
            // An interrupt is the normal way to stop a worker.
        }

        return ExitCode.Interrupted;
    }
}
