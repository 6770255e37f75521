using System.CommandLine;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Roles;
using Emulator.Host.Cluster.Runs;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Plugins;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands;

/// <summary>The options that say where a run happens. None of them changes its result.</summary>
internal sealed class ExecutionOptions
{
    private const int MaxLocalWorkers = 64;
    private const int MaxWorkers = 1000;

    private static readonly TimeSpan DefaultWait = TimeSpan.FromSeconds(30);

    private readonly NodeOptions _node;
    private readonly Option<string> _workers = new("--workers")
    {
        Description = "Start this many worker processes on this machine, as a real cluster.",
        HelpName = "N",
    };
    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Wait here for workers on other machines.",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> _expect = new("--expect")
    {
        Description = "With --listen: how many workers to wait for.",
        HelpName = "N",
    };
    private readonly Option<string> _wait = new("--wait")
    {
        Description = "How long to wait for a worker when none is left. Default: 30s.",
        HelpName = "TIME",
    };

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
    /// Refuses <c>--insecure</c> for a scenario that names an assembly, because workers load code only over TLS.
    /// </summary>
    public void RequireKey(ParseResult arguments)
    {
        if (_node.IsInsecure(arguments))
        {
            throw new InputException(
                "--insecure",
                $"workers load no {ProtocolLibrary.Key} from a coordinator that has no key. Use --key FILE."
            );
        }
    }

    /// <summary>
    /// Checks the options now. The returned factory opens ports, so call it only after the scenario is checked.
    /// </summary>
    public Func<RunExecutor> Read(ParseResult arguments)
    {
        int? threads = _node.Threads(arguments);
        TimeSpan wait = NodeOptions.Duration(arguments, _wait, SimTime.Zero) ?? DefaultWait;
        if (arguments.GetValue(_listen) is { } text)
        {
            Refuse(
                arguments,
                [_workers],
                "cannot be used with --listen. Start workers on this machine with `wsnemu worker`."
            );
            var listen = HostPort.Parse(_listen.Name, text, allowsAnyPort: true);
            NodeSettings given = _node.Read(arguments, _listen.Name);
            int expected = NodeOptions.Count(arguments, _expect, MaxWorkers)
                ?? throw new InputException("--listen needs --expect N, the number of workers to wait for.");
            NodeSettings settings = given with
            {
                Bind = given.Bind ?? listen,
                Advertise = given.Advertise ?? (listen.IsWildcard ? null : listen),
            };
            return () =>
                new RunExecutor(
                    new CoordinatorNode(settings, new WorkerRequirements(expected, AreLocal: false, threads, wait))
                );
        }

        Refuse(arguments, [_expect, .. _node.Addressing], "has no effect without --listen.");
        if (NodeOptions.Count(arguments, _workers, MaxLocalWorkers) is { } workers)
        {
            var settings = new NodeSettings(
                new HostPort("127.0.0.1", 0),
                null,
                ClusterKey.Generate(),
                _node.FailureTimeout(arguments)
            );
            return () =>
                new RunExecutor(
                    new CoordinatorNode(settings, new WorkerRequirements(workers, AreLocal: true, threads, wait))
                );
        }

        Refuse(arguments, [_wait, _node.FailureTimeoutOption], "has no effect without --workers or --listen.");
        return () => new RunExecutor(threads);
    }

    private static void Refuse(ParseResult arguments, Option[] options, string why)
    {
        if (Array.Find(options, option => arguments.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} {why}");
    }
}
