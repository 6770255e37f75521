using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Emulator.Host.Cluster.Security;

namespace Emulator.Host.Tests.Cluster;

/// <summary>
/// Cluster tests start up to four processes each, so they run one at a time and beside no other test.
/// </summary>
[CollectionDefinition(nameof(SerialClusterTests), DisableParallelization = true)]
public sealed class SerialClusterTests;

/// <summary>Starts real coordinators and workers, and compares what they write with a run in one process.</summary>
public abstract partial class ClusterWorkspace : Workspace
{
    /// <summary>
    /// MEBS on 5,000 sensors, with two rebuilds and the first partition. Small batteries keep it to 49 broadcasts.
    /// </summary>
    protected const string Mebs =
        "run --set topology.nodes=5000 --set topology.degree=20 --set energy.initial=100 --json";

    /// <summary>Short enough to wait for, and long enough for a machine that is busy with other tests.</summary>
    protected const string Timeout = "--failure-timeout 6s";

    protected ClusterWorkspace() => Write("key", ClusterKey.Generate().Pem);

    protected static int Recoveries(JsonNode result) => (int)result["execution"]!["recoveries"]!;

    protected static int Workers(JsonNode result) => (int)result["execution"]!["workers"]!;

    protected static int Count(string text, string part) => text.Split(part).Length - 1;

    /// <summary>The address at which a coordinator says that it is waiting.</summary>
    private protected static async Task<string> AddressOf(RunningCommand coordinator)
    {
        await Until(() => JoinAddress().IsMatch(coordinator.Error));
        return JoinAddress().Match(coordinator.Error).Groups[1].Value;
    }

    protected async Task AssertSameAsAlone(string scenario, string folder)
    {
        if (!Directory.Exists(PathOf("alone")))
            (await Wsnemu($"{scenario} --out alone")).Json();
        AssertSameResults("alone", folder);
    }

    /// <summary>The processes that a coordinator has started with <c>--workers</c>.</summary>
    protected int[] LocalWorkerIds(string folder) =>
        [
            .. StartedProcess()
                .Matches(Read($"{folder}/run.log"))
                .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)),
        ];

    protected Task UntilLogged(string folder, string text, int times = 1) =>
        Until(() => Count(Read($"{folder}/run.log"), text) >= times);

    [GeneratedRegex(@"--join (\S+)")]
    private static partial Regex JoinAddress();

    [GeneratedRegex(@"Started worker process \{Process\}.*?""Process"":(\d+)")]
    private static partial Regex StartedProcess();
}
