using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// The radio medium of one region. It carries each transmission to the sensors in range, whose PHY decides whether they
/// receive it.
/// </summary>
internal sealed class RadioMedium
{
    private readonly Dictionary<int, int> _haloRows = [];
    private readonly List<Transmission> _toLower = [];
    private readonly List<Transmission> _toHigher = [];
    private readonly ArrivalSorter _sorter = new();

    // Double buffering: the sensors read one window's transmissions in place, while they add to the next.
    private TransmissionBuffer _pending = new();
    private TransmissionBuffer _delivered = new();
    private RegionLinks _links;

    public RadioMedium(RegionLinks links) => UpdateLinks(links);

    public RegionLinks Links => _links;

    /// <summary>The earliest arrival of anything sent from or into this region.</summary>
    public SimTime NextArrival { get; private set; } = SimTime.Never;

    /// <summary>
    /// Changes the links. A frame that is already on the air keeps the listeners that it was sent to.
    /// </summary>
    [MemberNotNull(nameof(_links))]
    public void UpdateLinks(RegionLinks links)
    {
        _links = links;
        _haloRows.Clear();
        for (int i = 0; i < links.HaloSensors.Length; i++)
            _haloRows[links.HaloSensors[i].Index] = links.Slots + i;
    }

    public Location? PositionOf(int slot) => _links.Positions.IsEmpty ? null : _links.Positions[slot];

    /// <summary>
    /// Puts the frame of a slot or a halo sensor on the air here, and passes it to the regions beyond.
    /// </summary>
    public void Send(int row, in Transmission transmission)
    {
        Enqueue(transmission, _links, row);
        Prefetch.Ends(_links.Listeners[row]);
        if (!_links.Crossings.IsEmpty && _links.Crossings[row] != Crossing.None)
            PassOn(transmission, _links.Crossings[row]);
    }

    /// <summary>Takes the frames that leave by one border.</summary>
    public ImmutableArray<Transmission> TakeOutgoing(Crossing exit)
    {
        List<Transmission> outgoing = exit == Crossing.ToLower ? _toLower : _toHigher;
        ImmutableArray<Transmission> batch = [.. outgoing];
        outgoing.Clear();
        return batch;
    }

    /// <summary>Adds what another region's sensors have sent into this one.</summary>
    public void AddIncoming(ImmutableArray<Transmission> batch)
    {
        foreach (ref readonly Transmission transmission in batch.AsSpan())
            Send(_haloRows[transmission.Sender.Index], transmission);
    }

    /// <summary>The minimum, over the frames that have yet to arrive, of the arrival plus their row's hops.</summary>
    public SimTime EarliestEffect(ReadOnlySpan<byte> hopsOfRow, SimTime hop)
    {
        long earliest = long.MaxValue;
        ReadOnlySpan<Transmission> transmissions = _pending.Transmissions;
        ReadOnlySpan<(RegionLinks Links, int Row)> rows = _pending.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            int hops = ReferenceEquals(rows[i].Links, _links) ? hopsOfRow[rows[i].Row] : 1;
            earliest = Math.Min(earliest, transmissions[i].Arrival.Microseconds + (hops * hop.Microseconds));
        }

        return new SimTime(earliest);
    }

    /// <summary>Takes everything that arrives before that time. The result is valid until the next call.</summary>
    public Arrivals TakeArrivals(SimTime end)
    {
        (_pending, _delivered) = (_delivered, _pending);
        _pending.Clear();
        NextArrival = SimTime.Never;
        ReadOnlySpan<Transmission> transmissions = _delivered.Transmissions;
        ReadOnlySpan<(RegionLinks Links, int Row)> rows = _delivered.Rows;
        for (int i = 0; i < rows.Length; i++)
        {
            if (transmissions[i].Arrival < end)
                _sorter.Add(transmissions[i], i);
            else
                Enqueue(transmissions[i], rows[i].Links, rows[i].Row);
        }

        // Sorting transmissions once puts every listener's copies in order, with no sort per listener.
        return new Arrivals(_delivered, _sorter.TakeSorted());
    }

    private void PassOn(in Transmission transmission, Crossing crossing)
    {
        if ((crossing & Crossing.ToLower) != 0)
            _toLower.Add(transmission);
        if ((crossing & Crossing.ToHigher) != 0)
            _toHigher.Add(transmission);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(in Transmission transmission, RegionLinks links, int row)
    {
        _pending.Add(transmission, links, row);
        NextArrival = SimTime.Min(NextArrival, transmission.Arrival);
    }
}
