using System.CommandLine;
using Emulator.Host.Cluster;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands.Options;

/// <summary>The options that a coordinator and a worker share.</summary>
internal sealed class NodeOptions
{
    public const int MaxThreads = Coordinator.Experiment.MaxThreads;

    private readonly Option<string> _threads;
    private readonly Option<string> _key = CliOption.Text(
        "--key",
        "FILE",
        "Use mutual TLS with this key, made by `wsnemu key`."
    );
    private readonly Option<bool> _insecure = CliOption.Flag(
        "--insecure",
        "Use no encryption, and let anyone who can reach the port take part."
    );
    private readonly Option<string> _bind = CliOption.Text(
        "--bind",
        "HOST:PORT",
        "Where to listen, if that is not where the others reach this process."
    );
    private readonly Option<string> _advertise = CliOption.Text(
        "--advertise",
        "HOST:PORT",
        "Where the others reach this process, through NAT or a container's port."
    );
    private readonly Option<string> _failureTimeout = CliOption.Text(
        "--failure-timeout",
        "TIME",
        "How long a machine may be silent before it is given up. Default: 10s."
    );

    public NodeOptions(Command command, string threadsDescription)
    {
        _threads = new("--threads") { Description = threadsDescription, HelpName = "N" };
        foreach (Option option in (Option[])[_threads, .. Addressing, _failureTimeout])
            command.Add(option);
    }

    /// <summary>The options that matter only between machines.</summary>
    public Option[] Addressing => [_key, _insecure, _bind, _advertise];

    public Option FailureTimeoutOption => _failureTimeout;

    public bool IsInsecure(ParseResult arguments) => arguments.GetValue(_insecure);

    public int? Threads(ParseResult arguments) => arguments.GetCount(_threads, MaxThreads);

    public TimeSpan FailureTimeout(ParseResult arguments) =>
        arguments.GetDuration(_failureTimeout, SimTime.FromSeconds(1)) ?? NodeSettings.DefaultFailureTimeout;

    /// <param name="arguments">The command line.</param>
    /// <param name="who">The subject of the error message when the key is missing.</param>
    public NodeSettings Read(ParseResult arguments, string who)
    {
        string? path = arguments.GetValue(_key);
        if (arguments.GetValue(_insecure) == (path is not null))
        {
            throw new InputException(
                path is null
                    ? $"{who} needs --key FILE, with a key from `wsnemu key FILE`, "
                        + "or else --insecure on a network that you trust."
                    : "--key and --insecure contradict each other. Give one."
            );
        }

        HostPort? advertise = Address(_advertise);
        if (advertise is { IsWildcard: true } or { Port: 0 })
        {
            throw new InputException(
                $"--advertise {advertise}",
                "no other machine can reach that. Give this machine's name or address, and a port."
            );
        }

        return new NodeSettings(
            Address(_bind),
            advertise,
            path is null ? null : ClusterKey.Parse(InputFile.Read(path).Text(), path),
            FailureTimeout(arguments)
        );

        HostPort? Address(Option<string> option) =>
            arguments.GetValue(option) is { } text ? HostPort.Parse(option.Name, text, allowsAnyPort: true) : null;
    }
}
