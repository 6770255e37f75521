using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Keeps the frames sent in one election and resends them on a NACK, even after the sensor finishes.</summary>
internal sealed class RetransmitBuffer(Sensor sensor, JitterQueue queue, long election)
{
    // Indexed by step. It grows if a selection rule has steps with higher numbers.
    private ElectionFrame?[] _frames = new ElectionFrame?[(int)Step.Done + 1];
    private bool _hasWithdrawn;
    private (ElectionFrame? Frame, SimTime At) _lastReply;
    private int _replies;

    public long Election => election;

    /// <summary>How many steps have been sent. The retry timer uses it to tell progress from a stall.</summary>
    public int Count { get; private set; }

    /// <summary>How many copies of each step are sent.</summary>
    public int Redundancy { get; set; } = 1;

    /// <summary>Whether the sensor's part has ended, so that it will send no further steps.</summary>
    public bool HasFinished { get; set; }

    public Done? Done => (Done?)_frames[(int)Step.Done];

    public Rank? Rank => (Rank?)_frames[(int)Step.Rank];

    public void Send(Step step, ElectionFrame frame, int copies = 1)
    {
        AnswerWith(step, frame);
        Count++;
        queue.Send(frame, Math.Max(copies, Redundancy));
    }

    /// <summary>Sends a frame that nobody depends on, and that is therefore not kept.</summary>
    public void SendUnreliably(ElectionFrame frame) => queue.Send(frame);

    /// <summary>Keeps a frame as the answer to NACKs for that step, without sending it now.</summary>
    public void AnswerWith(Step step, ElectionFrame frame)
    {
        if ((int)step >= _frames.Length)
            Array.Resize(ref _frames, (int)step + 1);
        _frames[(int)step] = frame;
    }

    public void Withdraw()
    {
        _hasWithdrawn = true;
        queue.Send(new Withdraw(election));
    }

    /// <summary>Answers the NACK to this sensor. Returns whether the requester missed a frame that was sent.</summary>
    public bool Answer(SensorId requester, NackFrame request)
    {
        Nack nack = request.For(sensor.Id)!.Value;
        if (nack.Step == Step.Rank && !queue.IsLossy)
            AddToRank(requester);
        ElectionFrame? kept = Find(nack.Step);
        if (_hasWithdrawn)
            Reply(new Withdraw(election), request.AnswerCopies);
        else if (kept?.Answers(requester) == true)
            Reply(kept, request.AnswerCopies);
        else if (HasFinished && queue.IsLossy)
            Reply(new Decline(election, requester), request.AnswerCopies);
        else if (nack.RequiresReply)
            Reply(Rank is null && queue.IsLossy ? new Unranked(election) : new Pending(election), request.AnswerCopies);
        return kept is { IsFinal: true };
    }

    /// <summary>Sends a step again without a NACK, if it has been sent.</summary>
    public void Repeat(Step step)
    {
        if (Find(step) is { } frame)
            Reply(frame, Redundancy);
    }

    /// <summary>Sends a reply, unless the same one has just been sent for another neighbour.</summary>
    public void Reply(ElectionFrame frame, int copies)
    {
        if (frame == _lastReply.Frame && sensor.Now - _lastReply.At < queue.HopTime)
            return;
        _lastReply = (frame, sensor.Now);
        _replies++;
        if (!queue.IsLossy || _replies <= queue.NackBudget)
            queue.Send(frame, copies);
    }

    private ElectionFrame? Find(Step step) => (int)step < _frames.Length ? _frames[(int)step] : null;

    /// <summary>On a lossless radio, a requester whose HELLO was lost to a fault is a neighbour all the same.</summary>
    private void AddToRank(SensorId requester)
    {
        if (Rank is not { } rank)
            return;
        int index = rank.Heard.BinarySearch(requester.Index);
        if (index < 0)
            AnswerWith(Step.Rank, rank with { Heard = rank.Heard.Insert(~index, requester.Index) });
    }
}
