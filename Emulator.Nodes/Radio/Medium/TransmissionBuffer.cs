using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>A list of transmissions, each with the row of the links over which it was sent.</summary>
internal sealed class TransmissionBuffer
{
    private Transmission[] _transmissions = new Transmission[16];
    private (RegionLinks Links, int Row)[] _rows = new (RegionLinks, int)[16];
    private int _count;

    public ReadOnlySpan<Transmission> Transmissions
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _transmissions.AsSpan(0, _count);
    }

    public ReadOnlySpan<(RegionLinks Links, int Row)> Rows => _rows.AsSpan(0, _count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ListenersOf(int index) => _rows[index].Links.Listeners[_rows[index].Row];

    public LinkRow LinksOf(int index) => _rows[index].Links.LinksFrom(_rows[index].Row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Transmission transmission, RegionLinks links, int row)
    {
        if (_count == _rows.Length)
            Grow();
        transmission.CopyTo(out _transmissions[_count], transmission.Arrival, transmission.Fingerprint);
        _rows[_count++] = (links, row);
    }

    public void Clear()
    {
        // A stale row would keep all of a region's old links alive.
        _rows.AsSpan(0, _count).Clear();
        _count = 0;
    }

    private void Grow()
    {
        Array.Resize(ref _transmissions, 2 * _count);
        Array.Resize(ref _rows, 2 * _count);
    }
}
