using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>Finds where each of an interval's readings stopped, which is at the last sensor that it came to.</summary>
internal sealed class ReadingExplainer(
    IntervalSpan interval,
    IReadOnlyList<ReadingHistory> readings,
    IReadOnlyDictionary<int, List<Outage>> outages,
    TrafficSettings traffic,
    Network network
)
{
    private const string Kept = ", so its protocol had no route, still had it queued, or had discarded it";

    public IEnumerable<ReadingHistory> Missed => readings.Where(reading => !IsDelivered(reading));

    /// <summary>Explains an origin's first missed reading of the interval, or else its first.</summary>
    public Explanation Explain(int origin)
    {
        if (readings.Where(each => each.Origin == origin).OrderBy(IsDelivered).FirstOrDefault() is { } reading)
            return Explain(reading);
        Outage? outage = LastOutage(origin, interval.Start + traffic.Interval);
        bool wasDown = outage is not null && !(outage.Until <= interval.Start);
        string text = $"{Id(origin)} made no reading in interval {interval.Number}, so the result counts no miss.";
        Finding finding = wasDown
            ? Down(origin, outage!, "")
            : new Finding(MissCause.NeverSent, "it had none due", interval.Start, [origin]);
        return Build(origin, finding, [text, $"The reason is that {finding.Text}."], []);
    }

    public Explanation Explain(ReadingHistory reading)
    {
        bool hasArrived = reading.Delivered is not null || reading.Holders.ContainsKey(network.Source);
        int last = hasArrived ? network.Source : LastHolder(reading);
        List<int> path = reading.PathTo(last);
        Finding finding = hasArrived ? AtSource(reading) : Stopped(reading, last);
        string subject = $"The reading that {Id(reading.Origin)} made {At(reading.Made)}";
        List<string> lines = finding.Cause is null
            ? [$"{subject} {finding.Text}."]
            : [$"{subject}, in interval {interval.Number}, was missed: {finding.Text}."];
        if (path.Count > 1)
            lines.Add($"It came by {string.Join(" > ", path.Select(Id))}.");
        List<ChainLink> chain = path.ConvertAll(sensor =>
        {
            Holder? holder = reading.Holders.GetValueOrDefault(sensor);
            return new ChainLink(Id(sensor), holder?.Had?.Seconds, holder?.FirstSent?.Seconds);
        });
        return Build(reading.Origin, finding, lines, chain);
    }

    private static string At(SimTime time) => $"at {SettingText.Of(time.Seconds)} s";

    private Explanation Build(int origin, Finding finding, List<string> lines, List<ChainLink> chain)
    {
        if (finding.Fault is { } fault)
            lines.Add($"See fault {fault.Number} ({fault.Kind}), which began {At(fault.Start)}.");
        return new Explanation(
            Id(origin),
            interval.Number,
            Delivered: finding.Cause is null,
            finding.Cause,
            [.. finding.Sensors.Distinct().Select(Id)],
            finding.Time.Seconds,
            finding.Fault?.Number,
            chain,
            lines
        );
    }

    private bool IsDelivered(ReadingHistory reading) => reading.Delivered <= reading.Made + traffic.Deadline;

    private string Id(int sensor) => network.Id(sensor);

    /// <summary>
    /// Follows the reading from the sensor that got it last, since a second copy may have joined the path of the
    /// first. If it was never addressed to anyone, the holder nearest to the source is taken.
    /// </summary>
    private int LastHolder(ReadingHistory reading)
    {
        if (reading.Holders.Values.All(holder => holder.Destination is null))
            return reading.Holders.Keys.MinBy(network.Layer);
        int latest = reading.Holders.MaxBy(holder => holder.Value.Had).Key;
        HashSet<int> visited = [latest];
        int sensor = latest;
        while (reading.Holders[sensor].Destination is { } next && reading.Holders.ContainsKey(next))
        {
            if (!visited.Add(next))
                return next == latest ? latest : sensor;
            sensor = next;
        }

        return sensor;
    }

    private Finding AtSource(ReadingHistory reading)
    {
        int source = network.Source;
        if (reading.Delivered is not { } time)
        {
            SimTime heard = reading.Holders[source].Had!.Value;
            string text = $"the source heard it {At(heard)}, and its protocol did not deliver it";
            return new Finding(MissCause.Ignored, text, heard, [source]);
        }

        if (IsDelivered(reading))
            return new Finding(null, $"reached the source {At(time)}", time, [reading.Origin, source]);
        SimTime deadline = reading.Made + traffic.Deadline!.Value;
        return new Finding(MissCause.Late, $"it came {At(time)}, and the deadline was {At(deadline)}", time, [source]);
    }

    private Finding Stopped(ReadingHistory reading, int sensor)
    {
        Holder holder = reading.Holders[sensor];
        Finding finding = holder.LastAttempt switch
        {
            null or { Dropped: DropReason.Stopped } => Held(sensor, holder, sensor == reading.Origin),
            { Dropped: { } reason } attempt => new Finding(
                MissCause.Dropped,
                $"{Id(sensor)} dropped the frame {At(attempt.Time)}, because {Explainer.Because(reason)}",
                attempt.Time,
                [sensor],
                reason == DropReason.Muted ? attempt.Epoch.FaultThatMutes(sensor) : null
            ),
            var attempt => Sent(reading, sensor, attempt),
        };
        bool isOwnTrouble = finding.Sensors[0] == sensor && finding.Cause is MissCause.Down or MissCause.Dropped;
        return holder.WasCutOff && !isOwnTrouble
            ? finding with
            {
                Cause = MissCause.Unreachable,
                Text = $"no two-way path of living sensors led from {Id(sensor)} to the source, and {finding.Text}",
            }
            : finding;
    }

    private Finding Held(int sensor, Holder holder, bool isOrigin)
    {
        SimTime had = holder.Had!.Value;
        SimTime limit = holder.LastAttempt?.Time ?? had + traffic.Interval;
        if (outages.GetValueOrDefault(sensor)?.Find(each => each.Since >= had && each.Since <= limit) is { } outage)
            return Down(sensor, outage, ", before it had passed it on");
        return isOrigin
            ? new Finding(MissCause.NeverSent, $"{Id(sensor)} never transmitted it{Kept}", had, [sensor])
            : new Finding(
                MissCause.NotForwarded,
                $"{Id(sensor)} had it {At(had)}, and never sent it{Kept}",
                had,
                [sensor]
            );
    }

    private Finding Sent(ReadingHistory reading, int from, SendAttempt attempt)
    {
        IEnumerable<int> nearer = reading
            .FailedCopies.Keys.Where(link => link.From == from && network.Layer(link.To) < network.Layer(from))
            .Select(link => link.To);
        string sent = $"{Id(from)} last sent it {At(attempt.Time)}";
        if ((reading.Holders[from].Destination ?? nearer.Cast<int?>().FirstOrDefault()) is not { } to)
            return new Finding(MissCause.NotForwarded, $"{sent}, and nobody took it nearer", attempt.Time, [from]);
        if (reading.Holders.ContainsKey(to))
        {
            string loop = $"{sent}, round a loop to {Id(to)}, which had had it before";
            return new Finding(MissCause.NotForwarded, loop, attempt.Time, [from, to]);
        }

        if (reading.FailedCopies.TryGetValue((from, to), out FailedCopy? copy) && attempt.Epoch.Connects(from, to))
            return Failed(from, to, copy);
        if (attempt.Epoch.Connects(from, to) && attempt.IsAtFullPower)
        {
            string text = $"{sent}, and that copy was still on its way {At(interval.Until)}";
            return new Finding(MissCause.Late, text, attempt.Time, [from, to], attempt.Epoch.FaultThatDelays());
        }

        string unheard = $"{sent}, to {Id(to)}, which its signal did not reach";
        return new Finding(MissCause.Lost, unheard, attempt.Time, [from, to], attempt.Epoch.FaultThatCuts(from, to));
    }

    private Finding Failed(int from, int to, FailedCopy copy)
    {
        string last = copy.Count == 1 ? "the copy" : $"the last of {copy.Count:N0} copies";
        string subject = $"{last} from {Id(from)} to {Id(to)}";
        SimTime time = copy.Time;
        if (copy.Outcome == CopyOutcome.Lost)
        {
            Fault? fault = copy.Epoch.FaultThatLoses(from, to);
            return new Finding(MissCause.Lost, $"{subject} was lost {At(time)}", time, [from, to], fault);
        }

        if (copy.Outcome == CopyOutcome.Collided)
            return new(MissCause.Collided, $"{subject} collided {At(time)}", time, [from, to, copy.Interferer ?? to]);
        return LastOutage(to, time) is { } outage && !(outage.Until <= time)
            ? Down(to, outage, $", and missed {subject} {At(time)}")
            : new Finding(MissCause.Down, $"{subject} found the radio off {At(time)}", time, [to]);
    }

    private Outage? LastOutage(int sensor, SimTime by) =>
        outages.GetValueOrDefault(sensor)?.FindLast(outage => outage.Since <= by);

    private Finding Down(int sensor, Outage outage, string ending) =>
        new(MissCause.Down, Explainer.WentDown(Id(sensor), outage) + ending, outage.Since, [sensor], outage.Fault);

    private sealed record Finding(MissCause? Cause, string Text, SimTime Time, int[] Sensors, Fault? Fault = null);
}
