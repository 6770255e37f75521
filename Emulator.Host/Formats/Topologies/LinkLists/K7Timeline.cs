using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Api;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>One row of a k7 trace. A row that names no channel counts for all of them.</summary>
/// <param name="Channels">The channels that it names.</param>
/// <param name="Pdr">The share of the burst that arrived.</param>
/// <param name="GainDb">The gain, if signals are read and one was measured.</param>
/// <param name="Time">When it was measured, if the trace is followed.</param>
/// <param name="BurstS">How long the burst took, or 0 if the file does not say.</param>
internal readonly record struct K7Row(
    string[] Channels,
    double? Pdr,
    double? GainDb,
    DateTimeOffset Time,
    double BurstS
)
{
    public bool IsOn(string channel) => Channels.Length == 0 || Channels.Contains(channel);
}

/// <summary>
/// Follows a k7 trace in time. A row holds until the next one for its link and channel. Senders are measured one after
/// another, which can take hours, so each sender's first burst on a channel holds from the start.
/// </summary>
internal sealed class K7Timeline
{
    private readonly OrderedDictionary<(int From, int To), List<K7Row>> _links;
    private readonly string[] _channels;
    private readonly Func<K7Row?[], double?> _valueOf;
    private readonly DateTimeOffset _start;
    private readonly DateTimeOffset _stop;
    private readonly Dictionary<(int Sender, string Channel), DateTimeOffset> _firstBursts = [];

    /// <param name="header">The line of JSON.</param>
    /// <param name="links">Each link's rows. There is at least one.</param>
    /// <param name="channels">The channels to take the mean over.</param>
    /// <param name="hasGains">Whether the trace's values are gains, and not probabilities.</param>
    public K7Timeline(
        K7Header header,
        OrderedDictionary<(int From, int To), List<K7Row>> links,
        string[] channels,
        bool hasGains
    )
    {
        _links = links;
        _channels = channels;
        _valueOf = hasGains ? rows => rows.Average(row => row?.GainDb) : rows => rows.Average(row => row?.Pdr ?? 0);
        DateTimeOffset[] times = [.. links.Values.SelectMany(rows => rows).Select(row => row.Time)];
        _start = header.Start is null ? times.Min() : K7Header.ParseTime(header.Start, "start_date", header.Where);
        _stop = times
            .Append(header.Stop is null ? _start : K7Header.ParseTime(header.Stop, "stop_date", header.Where))
            .Max();
        foreach (var ((sender, _), rows) in links)
        {
            foreach (
                var (row, channel) in rows.SelectMany(row => channels.Where(row.IsOn), (row, channel) => (row, channel))
            )
            {
                if (row.Time < _firstBursts.GetValueOrDefault((sender, channel), DateTimeOffset.MaxValue))
                    _firstBursts[(sender, channel)] = row.Time;
            }
        }
    }

    public LinkTrace Build() =>
        new([.. _links.Select(link => Follow(link.Key.From, link.Key.To, link.Value))], SinceStart(_stop));

    private TracedLink Follow(int from, int to, List<K7Row> rows)
    {
        var updates = new List<(SimTime Time, int Channel, K7Row Row)>();
        foreach (var (index, channel) in _channels.Index())
        {
            foreach (var (number, row) in rows.Where(row => row.IsOn(channel)).OrderBy(row => row.Time).Index())
            {
                // A row has the time of the first frame that its receiver heard, which may be late in the burst.
                double delayS = (row.Time - _firstBursts[(from, channel)]).TotalSeconds;
                bool isInFirstBurst = delayS == 0 || (number == 0 && delayS < row.BurstS);
                updates.Add((isInFirstBurst ? SimTime.Zero : SinceStart(row.Time), index, row));
            }
        }

        var current = new K7Row?[_channels.Length];
        var times = new List<SimTime>();
        var values = new List<double?>();
        foreach (var moment in updates.OrderBy(update => update.Time).GroupBy(update => update.Time))
        {
            foreach (var (_, channel, row) in moment)
                current[channel] = row;
            double? value = _valueOf(current);
            if (value == values.LastOrDefault())
                continue;
            times.Add(moment.Key);
            values.Add(value);
        }

        return new TracedLink(from, to, [.. times], [.. values]);
    }

    private SimTime SinceStart(DateTimeOffset time) =>
        new(Math.Max(0, (time - _start).Ticks / TimeSpan.TicksPerMicrosecond));
}
