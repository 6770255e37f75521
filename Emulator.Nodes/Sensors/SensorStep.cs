using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

internal enum SensorStepKind
{
    /// <summary>Make the protocol instance.</summary>
    Create,

    /// <summary>Take the window's events.</summary>
    Run,

    /// <summary>Report the present state, and change nothing.</summary>
    Sample,

    /// <summary>Report the final state.</summary>
    ReportFinalState,
}

/// <summary>
/// The message that gives a sensor its events for one window. A region has one, and lends it to one sensor at a time,
/// which is what lets sensors write to their <see cref="Region"/> without locks or allocation.
/// </summary>
internal sealed class SensorStep(RegionState region)
{
    private static readonly TimeSpan TimeToBegin = TimeSpan.FromSeconds(30);

    private volatile Stage _stage;
    private long _turns;
    private ExceptionDispatchInfo? _failure;

    public RegionState Region { get; } = region;

    public int Slot { get; private set; }

    /// <summary>
    /// Which turn a sensor is in the middle of, if any. Another thread may read it, to find one that never ends.
    /// </summary>
    public long? Running => _stage == Stage.Begun ? _turns : null;

    /// <summary>The start of the window.</summary>
    public SimTime Start { get; set; }

    public SimTime End { get; set; }

    /// <summary>The coordinator's order, in the first window after a horizon.</summary>
    public Advance? Command { get; set; }

    /// <summary>The number of the broadcast that was injected last.</summary>
    public int LatestBroadcast { get; set; }

    public SensorStepKind Kind { get; set; }

    /// <summary>Returns when the sensor has finished, and throws what it could not handle.</summary>
    public void RunOn(IActorRef sensor, int slot)
    {
        Slot = slot;
        _turns++;
        _stage = Stage.Sent;
        sensor.Tell(this, ActorRefs.NoSender);
        if (_stage != Stage.Finished)
            AwaitOtherThread(sensor);
        _failure?.Throw();
    }

    public void Begin() => _stage = Stage.Begun;

    public void Finish(Exception? failure)
    {
        if (failure is not null)
            _failure = ExceptionDispatchInfo.Capture(failure);
        _stage = Stage.Finished;
    }

    /// <summary>
    /// A turn runs inline unless the mailbox was already scheduled on another thread, or the actor is gone.
    /// </summary>
    private void AwaitOtherThread(IActorRef sensor)
    {
        long sent = Stopwatch.GetTimestamp();
        for (var wait = default(SpinWait); _stage != Stage.Finished; wait.SpinOnce())
        {
            if (_stage == Stage.Sent && Stopwatch.GetElapsedTime(sent) > TimeToBegin)
            {
                throw new InsufficientMemoryException(
                    $"{sensor.Path} does not run, most likely because it could not be started."
                );
            }
        }
    }

    private enum Stage
    {
        Sent,
        Begun,
        Finished,
    }
}
