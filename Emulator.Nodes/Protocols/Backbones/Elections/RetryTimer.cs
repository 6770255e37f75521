using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>The retransmission timer of an election. It decides when a waiting sensor sends a NACK.</summary>
internal abstract class RetryTimer
{
    /// <summary>Added to the waits, for a selection rule whose sensors keep silent on purpose.</summary>
    public SimTime ExtraDelay { protected get; set; }

    /// <summary>How many NACKs in a row need no reply from a neighbour that has nothing to send yet.</summary>
    public abstract int SilentRetries { get; }

    /// <summary>Whether this sensor has sent all the NACKs that it may in one election.</summary>
    public virtual bool IsExhausted => false;

    /// <summary>The number of unanswered NACKs after which that neighbour is given up.</summary>
    public abstract int MaxUnanswered(in Neighbour neighbour);

    /// <summary>Resets the timer for a new election.</summary>
    public abstract void Begin();

    /// <summary>Called for each frame of the election.</summary>
    /// <param name="showsLoss">Whether it proves that an earlier frame was lost.</param>
    /// <param name="isNews">Whether it told this sensor something new about a neighbour that is not gone.</param>
    public abstract void Hear(bool showsLoss, bool isNews);

    /// <summary>Called when the timer fires. Sets it again, and returns whether to send a NACK.</summary>
    /// <param name="sent">How many steps the sensor has sent in this election.</param>
    /// <param name="awaited">How many neighbours it waits for.</param>
    /// <param name="wasIgnored">Whether one of those has not given a reply that was required.</param>
    public abstract bool Expire(int sent, int awaited, bool wasIgnored);
}
