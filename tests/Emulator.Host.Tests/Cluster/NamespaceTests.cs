using System.Diagnostics;

namespace Emulator.Host.Tests.Cluster;

/// <summary>
/// A coordinator and workers on hosts of their own: network namespaces on a bridge, with nothing outside them.
/// </summary>
[Collection(nameof(SerialClusterTests))]
public sealed class NamespaceTests : ClusterWorkspace
{
    private const string Listen = "10.77.0.1:7400";

    private readonly string _prefix = $"wsnemu-{Environment.ProcessId}";

    [NamespaceFact]
    public Task A_worker_whose_link_is_cut_changes_nothing() =>
        RunAndCut(() => Ip($"-n {_prefix}-switch link set port3 down"), "Lost worker 10.77.0.3");

    [NamespaceFact]
    public Task A_cut_between_two_workers_that_both_reach_the_coordinator_changes_nothing() =>
        RunAndCut(() => Ip($"-n {_prefix}-2 route add blackhole 10.77.0.3/32"), "Lost worker 10.77.0.");

    private static void Ip(string arguments)
    {
        using var ip = Process.Start(new ProcessStartInfo("ip", arguments) { RedirectStandardError = true })!;
        string error = ip.StandardError.ReadToEnd();
        ip.WaitForExit();
        Assert.True(ip.ExitCode == 0, $"ip {arguments}: {error}");
    }

    private async Task RunAndCut(Action cut, string message)
    {
        string[] hosts = ["switch", "1", "2", "3"];
        Array.ForEach(hosts, host => Ip($"netns add {_prefix}-{host}"));
        try
        {
            Ip($"-n {_prefix}-switch link add hub up type bridge");
            foreach (string host in hosts[1..])
            {
                Ip(
                    $"-n {_prefix}-switch link add port{host} up master hub type veth peer name eth0 netns "
                        + $"{_prefix}-{host}"
                );
                Ip($"-n {_prefix}-{host} address add 10.77.0.{host}/24 dev eth0");
                Ip($"-n {_prefix}-{host} link set eth0 up");
                Ip($"-n {_prefix}-{host} link set lo up");
            }

            // The coordinator is given no address of its own, and must find the one that the workers use.
            RunningCommand run = On("1", $"{Mebs} --listen 0.0.0.0:7400 --expect 2 --key key {Timeout} --out split");
            On("2", $"worker --join {Listen} --key key {Timeout}");
            On("3", $"worker --join {Listen} --key key {Timeout}");
            Assert.Equal(Listen, await AddressOf(run));
            await UntilLogged("split", "carries broadcast");

            cut();

            Finished end = await run.Finish();
            Assert.Equal((1, 1), (Recoveries(end.Json()), Workers(end.Json())));
            Assert.Contains(message, end.Error);
            Assert.Equal(2, Count(end.Error, "has joined"));
            await AssertSameAsAlone(Mebs, "split");
        }
        finally
        {
            Array.ForEach(hosts, host => Ip($"netns delete {_prefix}-{host}"));
        }
    }

    private RunningCommand On(string host, string arguments) =>
        StartThrough(["ip", "netns", "exec", $"{_prefix}-{host}"], arguments.Split(' '));
}
