using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>What one sensor did with a reading.</summary>
internal sealed class Holder
{
    public SimTime? Had { get; set; }

    public int? From { get; set; }

    public SimTime? FirstSent { get; set; }

    /// <summary>Its last frame with the reading, sent or dropped.</summary>
    public SendAttempt? LastAttempt { get; set; }

    /// <summary>Whom that frame was for, or null if it was for everyone.</summary>
    public int? Destination { get; set; }

    /// <summary>Whether it had no path to the source when it last got or sent the reading.</summary>
    public bool WasCutOff { get; set; }
}

/// <summary>All that happened to one reading. Only the order of each sensor's own rows matters.</summary>
internal sealed class ReadingHistory
{
    public int Origin { get; set; }

    public SimTime Made { get; set; }

    public SimTime? Delivered { get; set; }

    public SortedDictionary<int, Holder> Holders { get; } = [];

    /// <summary>The last copy over each link that did not arrive, and how many did not.</summary>
    public SortedDictionary<(int From, int To), FailedCopy> FailedCopies { get; } = [];

    public void Make(int origin, SimTime time, bool isCutOff)
    {
        Origin = origin;
        Made = time;
        Holder holder = HolderAt(origin);
        holder.Had = time;
        holder.From = null;
        if (holder.LastAttempt is null)
            holder.WasCutOff = isCutOff;
    }

    public void Add(in TracedTransmission row, NetworkEpoch epoch, bool isCutOff)
    {
        Holder holder = HolderAt(row.Order.Sender.Index);
        if (row.Dropped is null)
            holder.FirstSent ??= row.Order.Time;
        holder.LastAttempt = new SendAttempt(row.Order.Time, epoch, row.Dropped, row.Header.Attenuation == 0);
        holder.Destination = row.Header.Type == MacFrameType.Unicast ? row.Header.Destination.Index : null;
        holder.WasCutOff = isCutOff;

        // A sensor that passes on what it only overheard has no row for that.
        holder.Had ??= row.Order.Time;
    }

    public void Add(in TracedReception row, NetworkEpoch epoch, bool isCutOff)
    {
        var link = (From: row.Order.Sender.Index, To: row.Receiver.Index);
        if (row.Outcome != CopyOutcome.Heard)
        {
            FailedCopies[link] = new FailedCopy(row.Order.Time, epoch, row.Outcome, row.Interferer?.Index)
            {
                Count = 1 + (FailedCopies.GetValueOrDefault(link)?.Count ?? 0),
            };
            return;
        }

        Holder holder = HolderAt(link.To);
        if (holder.From is not null || holder.Had < row.Order.Time)
            return;
        holder.Had = row.Order.Time;
        holder.From = link.From;
        if (holder.LastAttempt is null)
            holder.WasCutOff = isCutOff;
    }

    /// <summary>The sensors by which it came to this one, from its origin on.</summary>
    public List<int> PathTo(int sensor)
    {
        var path = new List<int>();
        for (int? at = sensor; at is { } here && !path.Contains(here); at = Holders.GetValueOrDefault(here)?.From)
            path.Add(here);
        path.Reverse();
        return path;
    }

    private Holder HolderAt(int sensor) =>
        Holders.TryGetValue(sensor, out Holder? holder) ? holder : Holders[sensor] = new Holder();
}
