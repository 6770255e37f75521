using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>The retransmission timer of an election: it decides when a waiting sensor sends a NACK.</summary>
internal abstract class RetryTimer
{
    /// <summary>Added to the waits, for a rule whose sensors keep silent on purpose.</summary>
    public SimTime ExtraDelay { protected get; set; }

    /// <summary>How many NACKs in a row need no reply from a neighbour that has nothing to send yet.</summary>
    public abstract int SilentRetries { get; }

    /// <summary>Whether this sensor has sent all the NACKs that it may in one election.</summary>
    public virtual bool IsExhausted => false;

    /// <summary>After how many unanswered NACKs that neighbour is given up.</summary>
    public abstract int MaxUnanswered(in Neighbour neighbour);

    public abstract void Begin();

    /// <summary>A frame of this election was heard.</summary>
    /// <param name="showsLoss">Whether it proves that an earlier frame was lost.</param>
    /// <param name="isNews">Whether it told this sensor something new about a neighbour that takes part.</param>
    public abstract void Hear(bool showsLoss, bool isNews);

    /// <summary>The timer has fired. Sets it again, and says whether to send a NACK.</summary>
    /// <param name="sent">How many steps the sensor has sent in this election.</param>
    /// <param name="awaited">How many neighbours it waits for.</param>
    /// <param name="wasIgnored">Whether one of those has not given a reply that was required.</param>
    public abstract bool Expire(int sent, int awaited, bool wasIgnored);
}
