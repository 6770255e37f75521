using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The copies of each broadcast that a sensor sends because a neighbour asked, beyond any that its election gave it.
/// They are soft state. When the lease ends the last copy is marked as retiring, and it stops unless someone objects.
/// </summary>
/// <param name="tuning">The limits.</param>
/// <param name="notices">How many broadcasts carry the mark.</param>
internal sealed class RelayLease(BackboneTuning tuning, int notices)
{
    private int _length = tuning.MinLease;

    /// <summary>In broadcasts. It runs on below 0 after the last copy has stopped.</summary>
    private int _left = -tuning.MaxLease;

    public int Copies { get; private set; }

    public bool IsRetiring => Copies > 0 && _left < notices;

    /// <summary>Returns false if it sends all the copies that it may.</summary>
    public bool TryAddCopy()
    {
        if (Copies == 0 && -_left > tuning.History)
            _length = tuning.MinLease;
        else
            _length = Math.Min(2 * _length, tuning.MaxLease);
        _left = _length + notices;
        if (Copies == tuning.MaxCopies)
            return false;
        Copies++;
        return true;
    }

    public void Renew()
    {
        if (!IsRetiring)
            return;
        _length = Math.Min(2 * _length, tuning.MaxLease);
        _left = _length + notices;
    }

    /// <summary>Counts a new broadcast, and returns whether a copy has stopped.</summary>
    public bool Tick()
    {
        _left = Math.Max(_left - 1, -tuning.MaxLease);
        if (_left >= 0 || Copies == 0)
            return false;
        if (--Copies > 0)
            _left = tuning.MinLease + notices;
        return true;
    }

    public void Clear()
    {
        Copies = 0;
        _left = -tuning.MaxLease;
    }
}
