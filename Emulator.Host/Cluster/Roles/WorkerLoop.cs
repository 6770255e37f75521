using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Transport;
using Emulator.Host.Hosting;
using Serilog;

namespace Emulator.Host.Cluster.Roles;

/// <summary>
/// Runs this process as a worker for one coordinator after another. Each join uses a new actor system, so that no state
/// or message from an earlier run or eviction can reach the next.
/// </summary>
internal static class WorkerLoop
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BadAddressDelay = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromMinutes(1);

    /// <summary>Runs until <paramref name="stop"/> is cancelled.</summary>
    /// <exception cref="ClusterException">The coordinator refuses this worker.</exception>
    public static async Task RunAsync(
        HostPort join,
        NodeSettings settings,
        WorkerCapacity capacity,
        CancellationToken stop
    )
    {
        CheckPort(settings.Bind);
        WarmUp.Begin(regions: 2, ClusterCodecs.Prepare);
        string? lastError = null;
        for (HostPort target = join; ; await Task.Delay(RetryDelay, stop))
        {
            (IPAddress? local, string? error) = await ConnectionCheck.TryAsync(target, settings.Key, stop);
            if (local is null && target != join)
            {
                Log.Warning(
                    "The coordinator at {Given} calls itself {Coordinator}, "
                        + "which cannot be reached ({Error}). It needs an --advertise that can",
                    join,
                    target,
                    error
                );
                await Task.Delay(BadAddressDelay, stop);
                target = join;
                continue;
            }

            if (local is null)
            {
                if (error != lastError && !stop.IsCancellationRequested)
                    Log.Information("Waiting for a coordinator at {Coordinator} ({Error})", target, error);
                lastError = error;
                continue;
            }

            target = await ServeAsync(target, WithDefaultAddresses(settings, local), capacity, stop) ?? join;
            lastError = null;
        }
    }

    /// <summary>By default a worker advertises the local address through which it reached the coordinator.</summary>
    private static NodeSettings WithDefaultAddresses(NodeSettings settings, IPAddress local)
    {
        if (settings.Advertise is { } advertise)
            return settings with { Bind = settings.Bind ?? advertise with { Host = "0.0.0.0" } };
        if (settings.Bind is not { } bind)
            return settings with { Bind = new HostPort(local.ToString(), Port: 0) };
        return bind.IsWildcard ? settings with { Advertise = bind with { Host = local.ToString() } } : settings;
    }

    /// <summary>
    /// Reports a port in use now. The port is not opened until a coordinator is found, which may be much later.
    /// </summary>
    private static void CheckPort(HostPort? bind)
    {
        if (bind is not var (host, port) || !IPAddress.TryParse(host, out IPAddress? address))
            return;
        try
        {
            using var listener = new TcpListener(address, port);
            listener.Start();
        }
        catch (SocketException exception)
        {
            throw new ClusterException($"cannot listen on {bind}: {exception.Message}.");
        }
    }

    /// <summary>Returns the coordinator's advertised address, if the worker must join again under that.</summary>
    private static async Task<HostPort?> ServeAsync(
        HostPort coordinator,
        NodeSettings settings,
        WorkerCapacity capacity,
        CancellationToken stop
    )
    {
        ActorSystem system = ClusterSystem.Create(ClusterSystem.WorkerRole, settings);
        var completion = new TaskCompletionSource<HostPort?>(TaskCreationOptions.RunContinuationsAsynchronously);
        system.ActorOf(
            Props
                .Create<WorkerActor>(coordinator, capacity, settings.FailureTicks, completion)
                .WithDispatcher(CallerDispatcher.DispatcherId),
            ClusterSystem.WorkerRole
        );
        HostPort? next = await completion.Task.WaitAsync(stop);
        await ClusterSystem.StopAsync(system, StopTimeout).WaitAsync(stop);

        // Returns the last run's memory to the system while the worker is idle.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        return next;
    }
}
