using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>
/// Runs a sensor's turns on its region's thread, because a turn is far shorter than a hand-over to another. Its start
/// and its first turn go through its mailbox, on that thread where the thread has asked for it. Its stop goes to the
/// pool.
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

    /// <summary>Until the scope ends, sensors that this thread starts or tells something run on it.</summary>
    public static Scope OnThisThread()
    {
        _inline = true;
        return default;
    }

    /// <summary>
    /// A sensor that has had its first turn is started and idle, and is stopped only through its region, which is busy
    /// telling it this. So its mailbox would have nothing to order, and costs a fifth of a flood's time.
    /// </summary>
    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        if (envelope.Message is SensorStep { Kind: not SensorStepKind.Create })
            cell.Invoke(envelope);
        else
            base.Dispatch(cell, envelope);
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
