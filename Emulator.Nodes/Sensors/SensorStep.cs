using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Akka.Actor;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

internal enum SensorStepKind
{
    /// <summary>Create the protocol instance.</summary>
    Create,

    /// <summary>Process the window's events.</summary>
    Run,

    /// <summary>Carry out what the protocol's command replied, and go on with the window.</summary>
    Resume,

    /// <summary>Answer a question that the protocol's command asks in the middle of a handler.</summary>
    Answer,

    /// <summary>Bring the sensor's sample up to date with its idling, and change nothing.</summary>
    Sample,

    /// <summary>Report the final state.</summary>
    ReportFinalState,
}

/// <summary>
/// The message that tells a sensor's actor to process one window. A region reuses one instance and sends it to one
/// sensor at a time, so sensors can write to their <see cref="RegionState"/> without locks or allocation.
/// </summary>
internal sealed class SensorStep(RegionState region)
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan MaxSpinTime = TimeSpan.FromMilliseconds(20);

    // Given no sender, Akka looks up its dead letters for every message.
    private readonly IActorRef _noSender = ActorRefs.Nobody;
    private volatile Stage _stage;
    private long _sequenceNumber;
    private ExceptionDispatchInfo? _failure;

    private enum Stage
    {
        Sent,
        Running,
        Finished,
    }

    public SensorStepKind Kind { get; set; }

    /// <summary>The slot of the sensor that has the message.</summary>
    public int Slot { get; private set; }

    /// <summary>The start of the window.</summary>
    public SimTime Start { get; set; }

    /// <summary>The end of the window, exclusive.</summary>
    public SimTime End { get; set; }

    /// <summary>The coordinator's command, in the first window after a horizon.</summary>
    public Advance? Command { get; set; }

    /// <summary>The number of the broadcast that was injected last.</summary>
    public int LatestBroadcast { get; set; }

    /// <summary>
    /// The sequence number of the step that is running, if any. Another thread reads it to detect a hang.
    /// </summary>
    public long? Running => _stage == Stage.Running ? _sequenceNumber : null;

    /// <summary>Sends the step to a sensor and waits for it. Rethrows what the sensor could not handle.</summary>
    public void RunOn(IActorRef sensor, int slot)
    {
        Slot = slot;
        _sequenceNumber++;
        _stage = Stage.Sent;
        sensor.Tell(this, ActorRefs.NoSender);
        if (_stage != Stage.Finished)
            WaitUntilFinished(sensor);
        _failure?.Throw();
    }

    /// <summary>
    /// Has a sensor's actor take the step on this thread, without its mailbox, which saves a quarter of a flood's time.
    /// That is safe because only the region sends to a sensor or stops it, one message at a time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunOn(ActorCell sensor, int slot)
    {
        Slot = slot;
        _sequenceNumber++;
        sensor.Invoke(new Envelope(this, _noSender));
        _failure?.Throw();
    }

    /// <summary>
    /// Called by the actor that received the step, with its event loop, which the first step creates.
    /// </summary>
    public void Execute(ref SensorEventLoop? eventLoop)
    {
        _stage = Stage.Running;
        try
        {
            eventLoop ??= new SensorEventLoop(region, Slot);
            eventLoop.Execute(this);
        }
        catch (Exception exception)
        {
            // Akka would suspend the actor, and the region would wait for it for ever.
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        _stage = Stage.Finished;
    }

    /// <summary>Spins and then sleeps, because a step on another thread usually takes microseconds.</summary>
    private void WaitUntilFinished(IActorRef sensor)
    {
        long sent = Stopwatch.GetTimestamp();
        var spinWait = default(SpinWait);
        while (_stage != Stage.Finished)
        {
            TimeSpan waited = Stopwatch.GetElapsedTime(sent);
            if (_stage == Stage.Sent && waited > StartTimeout)
            {
                throw new InsufficientMemoryException(
                    $"{sensor.Path} does not run, most likely because it could not be started."
                );
            }

            spinWait.SpinOnce(sleep1Threshold: waited < MaxSpinTime ? -1 : 0);
        }
    }
}
