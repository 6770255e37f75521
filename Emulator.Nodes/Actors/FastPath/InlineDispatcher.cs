using Akka.Configuration;
using Akka.Dispatch;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>
/// An Akka dispatcher that runs a sensor's steps on its region's thread, because a step is far shorter than a hand-over
/// to another thread. The actor's start and first step go through its mailbox, and its stop runs on the thread pool. It
/// relies on how Akka schedules a mailbox, so Akka's version is pinned.
/// </summary>
internal sealed class InlineDispatcher : MessageDispatcher
{
    [ThreadStatic]
    private static bool _inline;

    public InlineDispatcher(MessageDispatcherConfigurator configurator)
        : base(configurator)
    {
        Id = configurator.Config.GetString("id");
        ShutdownTimeout = configurator.Config.GetTimeSpan("shutdown-timeout");
    }

    /// <summary>Until the scope ends, the mailboxes that this thread schedules run on this thread.</summary>
    public static Scope OnThisThread()
    {
        _inline = true;
        return default;
    }

    protected override void ExecuteTask(IRunnable run)
    {
        if (!_inline)
        {
            ThreadPool.UnsafeQueueUserWorkItem(run, preferLocal: false);
            return;
        }

        // Cleared during the call, so that a mailbox that schedules itself again cannot nest.
        _inline = false;
        try
        {
            run.Run();
        }
        finally
        {
            _inline = true;
        }
    }

    protected override void Shutdown()
    {
        // It owns no threads.
    }

    internal readonly struct Scope : IDisposable
    {
        public void Dispose() => _inline = false;
    }
}

/// <summary>Named in <c>emulation.conf</c>.</summary>
internal sealed class InlineDispatcherConfigurator : MessageDispatcherConfigurator
{
    private readonly InlineDispatcher _dispatcher;

    public InlineDispatcherConfigurator(Config config, IDispatcherPrerequisites prerequisites)
        : base(config, prerequisites) => _dispatcher = new InlineDispatcher(this);

    public override MessageDispatcher Dispatcher() => _dispatcher;
}
