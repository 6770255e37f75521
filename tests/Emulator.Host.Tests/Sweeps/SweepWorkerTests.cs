using System.Net;
using System.Net.Sockets;
using Emulator.Host.Tests.Cluster;

namespace Emulator.Host.Tests.Sweeps;

[Collection(nameof(SerialClusterTests))]
public class SweepWorkerTests : SweepWorkspace
{
    [Fact]
    public async Task Workers_that_nobody_can_connect_to_do_a_sweep_and_nobody_tries()
    {
        // Each worker advertises a port at which nothing answers, as if it were behind a firewall.
        using var first = new TcpListener(IPAddress.Loopback, 0);
        using var second = new TcpListener(IPAddress.Loopback, 0);
        Write(
            "study.yaml",
            "{seeds: 20, scenario: {topology: {nodes: 30, width: 60, height: 60}, energy: {initial: 100}}}"
        );
        RunningCommand sweep = Start(
            $"sweep study.yaml --listen 127.0.0.1:0 --expect 2 --key key {Timeout} --json --out out"
        );
        string address = await AddressOf(sweep);
        foreach (TcpListener firewall in (TcpListener[])[first, second])
        {
            firewall.Start();
            Start(
                $"worker --join {address} --key key --threads 1 --bind 127.0.0.1:0 --advertise {firewall.LocalEndpoint}"
            );
        }

        Finished end = await sweep.Finish();

        Assert.Equal((20, 2), ((int)end.Json()["runs"]!["finished"]!, Workers(end.Json())));
        Assert.DoesNotContain("Lost worker", end.Error);
        Assert.Equal((false, false), (first.Pending(), second.Pending()));
    }
}
