using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// A lease on the copies of each broadcast that a sensor sends because a neighbour asked, beyond any that its election
/// gave it. When the lease runs out the last copy is marked as retiring, and it stops unless someone objects.
/// </summary>
/// <param name="tuning">Gives the limits.</param>
/// <param name="notices">How many broadcasts carry the mark before the copy stops.</param>
internal sealed class RelayLease(BackboneTuning tuning, int notices)
{
    private int _length = tuning.MinLease;

    /// <summary>After the last copy has stopped this goes below 0, and so counts the broadcasts since.</summary>
    private int _broadcastsLeft = LongExpired(tuning);

    public int Copies { get; private set; }

    public bool IsRetiring => Copies > 0 && _broadcastsLeft < notices;

    /// <summary>Starts or extends the lease. Returns false if the sensor sends the maximum of copies already.</summary>
    public bool TryAddCopy()
    {
        bool hasLongBeenIdle = Copies == 0 && _broadcastsLeft == LongExpired(tuning);
        Start(hasLongBeenIdle ? tuning.MinLease : DoubledLength());
        if (Copies == tuning.MaxCopies)
            return false;
        Copies++;
        return true;
    }

    public void Renew()
    {
        if (IsRetiring)
            Start(DoubledLength());
    }

    /// <summary>Counts a new broadcast, and returns whether a copy has stopped.</summary>
    public bool Tick()
    {
        _broadcastsLeft = Math.Max(_broadcastsLeft - 1, LongExpired(tuning));
        if (_broadcastsLeft >= 0 || Copies == 0)
            return false;
        Copies--;
        if (Copies > 0)
            _broadcastsLeft = tuning.MinLease + notices;
        return true;
    }

    public void Clear()
    {
        Copies = 0;
        _broadcastsLeft = LongExpired(tuning);
    }

    /// <summary>The count at which the last lease is no longer recent, so that the next starts afresh.</summary>
    private static int LongExpired(BackboneTuning tuning) => -tuning.History - 1;

    private int DoubledLength() => Math.Min(2 * _length, tuning.MaxLease);

    private void Start(int length)
    {
        _length = length;
        _broadcastsLeft = length + notices;
    }
}
