using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Keeps the frames sent in one election and resends them on a NACK, also after the sensor has finished.
/// </summary>
internal sealed class RetransmitBuffer(Sensor sensor, JitterQueue queue, long election)
{
    private static readonly int Steps = Enum.GetValues<Step>().Length;

    private readonly ElectionFrame?[] _frames = new ElectionFrame?[Steps];
    private bool _hasWithdrawn;
    private (ElectionFrame? Frame, SimTime At) _lastReply;
    private int _replies;

    public long Election => election;

    /// <summary>How many steps it has sent, which is how a stall is told from progress.</summary>
    public int Count { get; private set; }

    /// <summary>How many copies of each step it sends.</summary>
    public int Redundancy { get; set; } = 1;

    /// <summary>Whether the sensor's part has ended, so that what it has not sent it never will.</summary>
    public bool HasFinished { get; set; }

    public Done? Done => (Done?)_frames[(int)Step.Done];

    public Rank? Rank => (Rank?)_frames[(int)Step.Rank];

    public void Send(Step step, ElectionFrame frame, int copies = 1)
    {
        _frames[(int)step] = frame;
        Count++;
        queue.Send(frame, Math.Max(copies, Redundancy));
    }

    /// <summary>Sends a frame that nobody depends on, and that is therefore not kept.</summary>
    public void SendUnreliably(ElectionFrame frame) => queue.Send(frame);

    /// <summary>Keeps an answer for those who ask, without sending it now.</summary>
    public void AnswerWith(Step step, ElectionFrame frame) => _frames[(int)step] = frame;

    public void Withdraw()
    {
        _hasWithdrawn = true;
        queue.Send(new Withdraw(election));
    }

    /// <summary>Returns whether the asker has missed a frame that was sent.</summary>
    public bool Answer(SensorId asker, NackFrame ask)
    {
        Nack nack = ask.For(sensor.Id)!.Value;

        // On a lossless radio, an asker whose HELLO a fault has lost is a neighbour all the same.
        if (nack.Step == Step.Rank && !queue.IsLossy && Rank?.Heard.BinarySearch(asker.Index) is < 0 and int place)
            AnswerWith(Step.Rank, Rank with { Heard = Rank.Heard.Insert(~place, asker.Index) });
        ElectionFrame? kept = _frames[(int)nack.Step];
        if (_hasWithdrawn)
            Reply(new Withdraw(election), ask.AnswerCopies);
        else if (kept?.Answers(asker) == true)
            Reply(kept, ask.AnswerCopies);
        else if (HasFinished && queue.IsLossy)
            Reply(new Decline(election, asker), ask.AnswerCopies);
        else if (nack.RequiresReply)
            Reply(Rank is null && queue.IsLossy ? new Unranked(election) : new Pending(election), ask.AnswerCopies);
        return kept is { IsFinal: true };
    }

    /// <summary>Sends a step again unasked, if it has been sent.</summary>
    public void Repeat(Step step)
    {
        if (_frames[(int)step] is { } frame)
            Reply(frame, Redundancy);
    }

    /// <summary>One reply does for all who asked at about the same moment.</summary>
    public void Reply(ElectionFrame frame, int copies)
    {
        if (frame == _lastReply.Frame && sensor.Now - _lastReply.At < queue.HopTime)
            return;
        _lastReply = (frame, sensor.Now);
        if (!queue.IsLossy || ++_replies <= queue.NackBudget)
            queue.Send(frame, copies);
    }
}
