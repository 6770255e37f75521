using System.CommandLine;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Roles;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Execution;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands.Options;

/// <summary>The options that say where a run happens. None of them changes its result.</summary>
internal sealed class ExecutionOptions
{
    private const int MaxLocalWorkers = 64;
    private const int MaxWorkers = 1000;

    private static readonly TimeSpan DefaultWait = TimeSpan.FromSeconds(30);

    private readonly NodeOptions _node;
    private readonly Option<string> _workers = CliOption.Text(
        "--workers",
        "N",
        "Start this many worker processes on this machine, as a real cluster."
    );
    private readonly Option<string> _listen = CliOption.Text(
        "--listen",
        "HOST:PORT",
        "Wait here for workers on other machines."
    );
    private readonly Option<string> _expect = CliOption.Text(
        "--expect",
        "N",
        "With --listen: how many workers to wait for."
    );
    private readonly Option<string> _wait = CliOption.Text(
        "--wait",
        "TIME",
        "How long to wait for a worker when none is left. Default: 30s."
    );

    public ExecutionOptions(
        Command command,
        string threadsDescription =
            "Regions in this process, or in each worker. By default chosen from the network's size and the cores."
    )
    {
        foreach (Option option in (Option[])[_workers, _listen, _expect, _wait])
            command.Add(option);
        _node = new NodeOptions(command, threadsDescription);
    }

    /// <summary>
    /// Refuses <c>--insecure</c> for a scenario that names an assembly or a command. Workers take code only over TLS.
    /// </summary>
    public void RequireKey(ParseResult arguments)
    {
        if (_node.IsInsecure(arguments))
        {
            throw new InputException(
                "--insecure",
                $"workers load no {ProtocolLibrary.Key} from a coordinator that has no key, "
                    + $"and run no {LoadedCommand.Key}. Use --key FILE."
            );
        }
    }

    /// <summary>
    /// Checks the options now. The returned factory opens ports, so call it only after the scenario is checked.
    /// </summary>
    public Func<RunExecutor> Read(ParseResult arguments, bool isOneRun = false)
    {
        int? threads = _node.Threads(arguments);
        TimeSpan wait = arguments.GetDuration(_wait, SimTime.Zero) ?? DefaultWait;
        if (arguments.GetValue(_listen) is { } address)
        {
            NodeSettings settings = ReadListenSettings(arguments, address);
            int expected = arguments.GetCount(_expect, MaxWorkers)
                ?? throw new InputException("--listen needs --expect N, the number of workers to wait for.");
            return OnCluster(settings, new WorkerRequirements(expected, AreLocal: false, threads, wait));
        }

        Refuse(arguments, [_expect, .. _node.Addressing], "has no effect without --listen.");
        if (arguments.GetCount(_workers, MaxLocalWorkers) is { } workers)
        {
            var loopback = new HostPort("127.0.0.1", Port: 0);
            var settings = new NodeSettings(loopback, null, ClusterKey.Generate(), _node.FailureTimeout(arguments));
            return OnCluster(settings, new WorkerRequirements(workers, AreLocal: true, threads, wait));
        }

        Refuse(arguments, [_wait, _node.FailureTimeoutOption], "has no effect without --workers or --listen.");
        var local = new RunExecutor(threads);
        if (isOneRun)
            local.PrepareLocalRun();
        return () => local;
    }

    private static Func<RunExecutor> OnCluster(NodeSettings settings, WorkerRequirements requirements) =>
        () => new RunExecutor(new CoordinatorNode(settings, requirements));

    private static void Refuse(ParseResult arguments, Option[] options, string why)
    {
        if (Array.Find(options, option => arguments.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} {why}");
    }

    private NodeSettings ReadListenSettings(ParseResult arguments, string address)
    {
        Refuse(
            arguments,
            [_workers],
            "cannot be used with --listen. Start workers on this machine with `wsnemu worker`."
        );
        var listen = HostPort.Parse(_listen.Name, address, allowsAnyPort: true);
        NodeSettings given = _node.Read(arguments, _listen.Name);
        return given with
        {
            Bind = given.Bind ?? listen,
            Advertise = given.Advertise ?? (listen.IsWildcard ? null : listen),
        };
    }
}
