namespace Emulator.Nodes.Radio.Medium;

/// <summary>The transmissions that arrive in one window.</summary>
internal readonly ref struct Arrivals(TransmissionBuffer buffer, ReadOnlySpan<int> order)
{
    /// <summary>It may also hold transmissions that arrive later.</summary>
    public TransmissionBuffer Buffer { get; } = buffer;

    /// <summary>Their indices in the buffer, in <see cref="ArrivalOrder"/>.</summary>
    public ReadOnlySpan<int> Order { get; } = order;
}

/// <summary>One copy of the transmission at an index of the buffer.</summary>
internal readonly record struct InboxCopy(int Slot, int Index, LinkState Link);
