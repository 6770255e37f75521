using Akka.Configuration;
using Akka.Dispatch;

namespace Emulator.Host.Cluster.Transport;

/// <summary>
/// Runs an idle actor on the thread that sends it a message. A command or report passes through six actors, and
/// waking a thread for each takes longer than a short horizon. An actor on this dispatcher must never block.
/// </summary>
internal sealed class CallerDispatcher : MessageDispatcher
{
    public const string DispatcherId = "wsnemu.caller-dispatcher";

    /// <summary>
    /// A trampoline: this thread's pending actors run in turn and never nest, so the stack stays shallow.
    /// </summary>
    [ThreadStatic]
    private static Queue<IRunnable>? _pending;

    [ThreadStatic]
    private static bool _isRunning;

    public CallerDispatcher(MessageDispatcherConfigurator configurator)
        : base(configurator)
    {
        Id = configurator.Config.GetString("id");
        ShutdownTimeout = configurator.Config.GetTimeSpan("shutdown-timeout");
        Throughput = configurator.Config.GetInt("throughput");
    }

    protected override void ExecuteTask(IRunnable run)
    {
        Queue<IRunnable> pending = _pending ??= new();
        pending.Enqueue(run);
        if (_isRunning)
            return;
        _isRunning = true;
        try
        {
            while (pending.TryDequeue(out IRunnable? next))
                next.Run();
        }
        finally
        {
            _isRunning = false;
        }
    }

    protected override void Shutdown()
    {
        // It owns no threads.
    }
}

/// <summary>Named in <c>cluster.conf</c>.</summary>
internal sealed class CallerDispatcherConfigurator : MessageDispatcherConfigurator
{
    private readonly CallerDispatcher _dispatcher;

    public CallerDispatcherConfigurator(Config config, IDispatcherPrerequisites prerequisites)
        : base(config, prerequisites) => _dispatcher = new CallerDispatcher(this);

    public override MessageDispatcher Dispatcher() => _dispatcher;
}
