using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Collection;

/// <summary>
/// CTP's neighbour table and hybrid link estimator. The gaps in a neighbour's beacons give a first estimate of a link's
/// expected transmissions (ETX), and the ACKs of data frames then measure it in both directions. Costs are in tenths
/// of a transmission.
/// </summary>
/// <param name="self">Its owner.</param>
/// <param name="capacity">How many neighbours it holds.</param>
/// <param name="isLossy">Whether links may be weak, so that a new one must prove itself.</param>
internal sealed class EtxTable(SensorId self, int capacity, bool isLossy)
{
    public const int OneTransmission = 10;

    /// <summary>The cost of a sensor that has no route. It also ends a count to infinity.</summary>
    public const int NoRoute = 8000;

    /// <summary>A longer gap between beacons is more likely an absence or a reboot than the link's own loss.</summary>
    private const int MaxGap = 24;

    /// <summary>A finite cost, so that a neighbour whose answer was lost is still tried before a loop.</summary>
    private const int StalePenalty = 10 * OneTransmission;

    /// <summary>The weight that an estimate gives to its past.</summary>
    private const double Decay = 0.95;

    private readonly List<Entry> _entries = [];

    /// <summary>The cost of the path through that neighbour.</summary>
    public int CostVia(SensorId neighbour) => Find(neighbour)?.PathCost ?? NoRoute;

    /// <summary>The neighbour with the cheapest path, if any has one. The first to be heard wins a tie.</summary>
    public SensorId? Best() => _entries.MinBy(entry => entry.PathCost) is { PathCost: < NoRoute } best ? best.Id : null;

    /// <param name="sender">The beacon's sender.</param>
    /// <param name="beacon">Its beacon.</param>
    /// <param name="isStrong">The "white bit": the radio found the frame's signal well above the noise.</param>
    /// <param name="pinned">The parent, which is never evicted.</param>
    public void Hear(SensorId sender, Beacon beacon, bool isStrong, SensorId? pinned)
    {
        int cost = beacon.Parent == self ? NoRoute : beacon.Cost;
        if (Find(sender) is { } known)
        {
            int gap = (byte)(beacon.Sequence - known.Sequence);
            if (gap > 0)
                known.CountBeacon(gap <= MaxGap ? gap : 1);
            known.Sequence = beacon.Sequence;
            known.Cost = cost;
            return;
        }

        // One beacon says little, so without the white bit a new link starts as if most of its frames were lost.
        Insert(new Entry(sender, isLossy && !isStrong ? 3 : 1) { Sequence = beacon.Sequence, Cost = cost }, pinned);
    }

    /// <summary>A neighbour that sends readings here is a child, and cannot be a parent.</summary>
    public void MarkChild(SensorId sender) => Find(sender)?.Cost = NoRoute;

    /// <summary>Every neighbour costs extra until its next beacon or ACK.</summary>
    public void MarkStale() => _entries.ForEach(entry => entry.IsStale = true);

    public void CountData(SensorId parent, int transmissions, bool isAcknowledged) =>
        Find(parent)?.CountData(transmissions, isAcknowledged);

    private Entry? Find(SensorId neighbour) => _entries.Find(entry => entry.Id == neighbour);

    /// <summary>
    /// The "compare bit": a full table takes a neighbour only if it promises a better path than another.
    /// </summary>
    private void Insert(Entry entry, SensorId? pinned)
    {
        if (_entries.Count == capacity)
        {
            Entry worst = _entries.Where(each => each.Id != pinned).MaxBy(each => each.PathCost)!;
            if (entry.PathCost >= worst.PathCost)
                return;
            _entries.Remove(worst);
        }

        _entries.Add(entry);
    }

    private sealed class Entry(SensorId id, double firstGap)
    {
        /// <summary>The beacons' estimate counts as much as so many acknowledged readings.</summary>
        private const double BeaconWeight = 2;

        // All four counts decay, so that recent frames count most.
        private double _beaconsSent = firstGap;
        private double _beaconsHeard = 1;
        private double _transmissions;
        private double _acks;

        /// <summary>The transmissions since the last ACK or beacon.</summary>
        private int _failures;

        public SensorId Id => id;

        public byte Sequence { get; set; }

        public bool IsStale { get; set; }

        /// <summary>The cost that it advertised last.</summary>
        public int Cost { get; set; }

        /// <summary>
        /// A run of failures that the link's ETX does not explain costs extra, so a dead parent is left soon.
        /// </summary>
        public int PathCost
        {
            get
            {
                double etx = Etx;
                double excess = Math.Max(0, (_failures / etx) - 4);
                int cost = Cost + (IsStale ? StalePenalty : 0);
                return (int)Math.Min(NoRoute, cost + Math.Round(OneTransmission * (etx + (excess * excess / 4))));
            }
        }

        /// <summary>Until ACKs say otherwise, the way out is taken to be as good as the way in.</summary>
        private double Etx
        {
            get
            {
                double inbound = _beaconsSent / _beaconsHeard;
                return ((BeaconWeight * inbound * inbound) + _transmissions) / (BeaconWeight + _acks);
            }
        }

        /// <summary>A beacon shows that the neighbour is alive, so any failures were the link's.</summary>
        public void CountBeacon(int gap)
        {
            _beaconsSent = (_beaconsSent * Decay) + gap;
            _beaconsHeard = (_beaconsHeard * Decay) + 1;
            _transmissions += _failures;
            _failures = 0;
            IsStale = false;
        }

        public void CountData(int transmissions, bool isAcknowledged)
        {
            _failures += transmissions;
            if (!isAcknowledged)
                return;
            _transmissions = (_transmissions * Decay) + _failures;
            _acks = (_acks * Decay) + 1;
            _failures = 0;
            IsStale = false;
        }
    }
}
