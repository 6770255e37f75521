using Akka.Configuration;
using Akka.Dispatch;

namespace Emulator.Nodes.Actors;

/// <summary>
/// Gives one actor a thread of its own, which sleeps as soon as it is idle. Akka's <c>PinnedDispatcher</c> spins first,
/// which wastes CPU time when there are more regions than cores.
/// </summary>
internal sealed class RegionDispatcher : MessageDispatcher
{
    private readonly Queue<IRunnable> _tasks = new();
    private bool _hasThread;
    private bool _isShutDown;

    public RegionDispatcher(MessageDispatcherConfigurator configurator)
        : base(configurator)
    {
        Id = configurator.Config.GetString("id");
        ShutdownTimeout = configurator.Config.GetTimeSpan("shutdown-timeout");
        Throughput = int.MaxValue;
    }

    protected override void ExecuteTask(IRunnable run)
    {
        lock (_tasks)
        {
            _tasks.Enqueue(run);
            Monitor.Pulse(_tasks);
            if (_hasThread)
                return;
            _hasThread = true;
        }

        new Thread(RunTasks) { IsBackground = true, Name = "region" }.UnsafeStart();
    }

    protected override void Shutdown()
    {
        lock (_tasks)
        {
            _isShutDown = true;
            Monitor.Pulse(_tasks);
        }
    }

    private void RunTasks()
    {
        while (TakeTask() is { } task)
            task.Run();
    }

    private IRunnable? TakeTask()
    {
        lock (_tasks)
        {
            while (_tasks.Count == 0 && !_isShutDown)
                Monitor.Wait(_tasks);
            _hasThread = _tasks.TryDequeue(out IRunnable? task);
            return task;
        }
    }
}

/// <summary>Named in <c>emulation.conf</c>.</summary>
internal sealed class RegionDispatcherConfigurator(Config config, IDispatcherPrerequisites prerequisites)
    : MessageDispatcherConfigurator(config, prerequisites)
{
    public override MessageDispatcher Dispatcher() => new RegionDispatcher(this);
}
