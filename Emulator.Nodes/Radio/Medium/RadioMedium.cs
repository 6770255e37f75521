using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// The radio medium of one region. It carries each transmission to the sensors in range, whose PHY decides whether they
/// receive it.
/// </summary>
internal sealed class RadioMedium
{
    private readonly Dictionary<SensorId, int> _haloRows = [];
    private readonly List<Transmission> _toLower = [];
    private readonly List<Transmission> _toHigher = [];
    private readonly ArrivalSorter _sorter = new();
    private List<PendingTransmission> _pending = [];
    private List<PendingTransmission> _stillPending = [];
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
            _haloRows[links.HaloSensors[i]] = links.Slots + i;
    }

    public Location? PositionOf(int slot) => _links.Positions.IsEmpty ? null : _links.Positions[slot];

    /// <summary>
    /// Puts the frame of a slot or a halo sensor on the air here, and passes it to the regions beyond.
    /// </summary>
    public void Send(int row, in Transmission transmission)
    {
        Enqueue(transmission, row);
        if (_links.Crossings.IsEmpty)
            return;
        Crossing crossing = _links.Crossings[row];
        if ((crossing & Crossing.ToLower) != 0)
            _toLower.Add(transmission);
        if ((crossing & Crossing.ToHigher) != 0)
            _toHigher.Add(transmission);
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
            Send(_haloRows[transmission.Sender], transmission);
    }

    /// <summary>The minimum, over the frames that have yet to arrive, of the arrival plus their row's hops.</summary>
    public SimTime EarliestEffect(ReadOnlySpan<byte> hopsOfRow, SimTime hop)
    {
        long earliest = long.MaxValue;
        foreach (ref PendingTransmission frame in CollectionsMarshal.AsSpan(_pending))
        {
            int hops = ReferenceEquals(frame.Links, _links) ? hopsOfRow[frame.Row] : 1;
            earliest = Math.Min(earliest, frame.Transmission.Arrival.Microseconds + (hops * hop.Microseconds));
        }

        return new SimTime(earliest);
    }

    /// <summary>
    /// Moves everything that arrives before <paramref name="end"/> to its listeners, in arrival order.
    /// </summary>
    public void Deliver(SimTime end, Inboxes inboxes)
    {
        var pending = CollectionsMarshal.AsSpan(_pending);
        NextArrival = SimTime.Never;
        for (int i = 0; i < pending.Length; i++)
        {
            ref readonly Transmission transmission = ref pending[i].Transmission;
            if (transmission.Arrival < end)
            {
                _sorter.Add(transmission, i);
                inboxes.CountCopies(pending[i].Links.Listeners[pending[i].Row]);
            }
            else
            {
                _stillPending.Add(pending[i]);
                NextArrival = SimTime.Min(NextArrival, transmission.Arrival);
            }
        }

        // Sorting transmissions once puts every listener's copies in order, with no sort per listener.
        inboxes.AllocateRanges();
        foreach (int i in _sorter.TakeSorted())
            inboxes.Add(pending[i].Transmission, pending[i].Links, pending[i].Row);

        _pending.Clear();
        (_pending, _stillPending) = (_stillPending, _pending);
    }

    private void Enqueue(in Transmission transmission, int row)
    {
        _pending.Add(
            new PendingTransmission
            {
                Transmission = transmission,
                Links = _links,
                Row = row,
            }
        );
        NextArrival = SimTime.Min(NextArrival, transmission.Arrival);
    }

    private struct PendingTransmission
    {
        public Transmission Transmission;
        public RegionLinks Links;
        public int Row;
    }
}
