using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>Puts what a <see cref="MissAnalysis"/> found into words.</summary>
internal sealed class Explainer(MissAnalysis analysis)
{
    private const int MaxWayEnds = 6;

    private readonly BroadcastHistory _history = analysis.History;

    public Explanation Explain(int sensor)
    {
        bool isDelivered = _history.IsDelivered(sensor) && !_history.WereDown.ContainsKey(sensor);
        Stop? stop = isDelivered ? null : analysis.StopFor(sensor);
        Finding finding = stop is null ? Delivery(sensor) : Describe(stop.Value);
        List<int> way = stop switch
        {
            { Kind: StopKind.NotOwed } => [sensor],
            { From: var from, To: var to } when from == to && to != sensor => [from, sensor],
            _ => analysis.PathTo(sensor),
        };
        List<string> lines = stop is null
            ? [finding.Text]
            : [$"{Id(sensor)} missed broadcast {_history.Number}.", .. Sentences(sensor, stop.Value, finding, way)];
        if (finding.Fault is { } fault)
            lines.Add($"See fault {fault.Number} ({fault.Kind}), which began {At(fault.Start)}.");
        if (way.Count > 2)
            lines.Add(WaySentence(way));
        return new Explanation(
            Id(sensor),
            _history.Number,
            isDelivered,
            stop?.Cause,
            [.. finding.Sensors.Distinct().Select(Id)],
            finding.Time.Seconds,
            finding.Fault?.Number,
            way.ConvertAll(each => new ChainLink(
                Id(each),
                _history.HadAt(each)?.Seconds,
                _history[each].Sent?.Seconds
            )),
            lines
        );
    }

    public static string WentDown(string who, Outage outage) =>
        outage.Kind switch
        {
            OutageKind.Absent => $"{who} had not joined yet",
            OutageKind.Crashed => $"{who} crashed {At(outage.Since)}",
            _ => $"{who} ran out of energy {At(outage.Since)}",
        };

    public static string Because(DropReason? reason) =>
        reason switch
        {
            DropReason.QueueFull => "its MAC's queue was full",
            DropReason.ChannelBusy => "its MAC kept finding the channel busy",
            DropReason.BatteryLow => "its battery could not pay for it",
            _ => "it was muted",
        };

    private static string At(SimTime time) => $"at {SettingText.Of(time.Seconds)} s";

    private static string Hops(int count) => count == 1 ? "1 hop" : $"{count:N0} hops";

    private static string Capital(string clause) =>
        clause.StartsWith("the ", StringComparison.Ordinal) ? $"T{clause[1..]}"
        : clause.StartsWith("it", StringComparison.Ordinal) ? $"I{clause[1..]}"
        : clause;

    private string Id(int sensor) => analysis.Network.Id(sensor);

    private IEnumerable<string> Sentences(int sensor, Stop stop, Finding finding, List<int> way)
    {
        if (stop.Cause == MissCause.Unreachable)
        {
            yield return $"No path of living sensors led to it: {finding.Text}.";
        }
        else if (stop.To == sensor || stop.To == stop.From)
        {
            yield return $"{Capital(finding.Text)}.";
        }
        else
        {
            string who = IsParent(stop.To, sensor)
                ? $"Its parent {Id(stop.To)}"
                : $"{Id(stop.To)}, {Hops(way.Count - 1 - way.IndexOf(stop.To))} before it,";
            yield return $"{who} never had it: {finding.Text}.";
        }

        int failed = _history.FailedCopies.Where(copy => copy.Key.To == sensor).Sum(copy => copy.Value.Count);
        failed -= stop.Kind == StopKind.CopyFailed && stop.To == sensor ? 1 : 0;
        if (failed > 0 && _history.HadAt(sensor) is null && stop.Kind != StopKind.NotOwed)
            yield return $"{failed:N0} other {(failed == 1 ? "copy" : "copies")} for {Id(sensor)} failed too.";
    }

    private string WaySentence(List<int> way)
    {
        int had = way.TakeWhile(sensor => _history.HadAt(sensor) is not null).Count();
        return had == way.Count ? $"It came by {Path(way)}."
            : had == 0 ? $"It would have come by {Path(way)}."
            : $"It came by {Path(way[..had])}, and would have gone on to {Path(way[had..])}.";

        string Path(List<int> sensors) =>
            sensors.Count <= (2 * MaxWayEnds) + 1
                ? string.Join(" > ", sensors.Select(Id))
                : $"{Path(sensors[..MaxWayEnds])} > ... > {Path(sensors[^MaxWayEnds..])}";
    }

    private Finding Delivery(int sensor)
    {
        if (sensor == _history.Origin)
            return new($"{Id(sensor)} is the origin of broadcast {_history.Number}.", _history.Injected, [sensor]);
        var (_, from, _, delivered, hops) = _history[sensor];
        SimTime time = delivered!.Value;
        string text =
            $"{Id(sensor)} got broadcast {_history.Number} from {Id(from ?? sensor)} {At(time)}, "
            + $"after {Hops(hops)} and {SettingText.Of((time - _history.Injected).Seconds * 1000)} ms.";
        return new Finding(text, time, [from ?? sensor, sensor]);
    }

    private Finding Describe(Stop stop)
    {
        var (_, kind, from, to) = stop;
        SendAttempt? attempt = from == to ? _history.AnyAttemptOf(from) : _history.AttemptOver(from, to);
        string sender = IsParent(from, to) ? $"its parent {Id(from)}" : Id(from);
        return kind switch
        {
            StopKind.AtOrigin => AtOrigin(from),
            StopKind.DeliveredLate => new(
                $"it came {At(_history[to].Delivered!.Value)}, and the deadline was {At(_history.Deadline)}",
                _history[to].Delivered!.Value,
                [to],
                _history.Epoch.FaultThatDelays()
            ),
            StopKind.NotDelivered => NotDelivered(to),
            StopKind.NotOwed => Down("it", to, _history.WereDown[to], ", so the result does not count this as a miss"),
            StopKind.NoLink => new($"no chain of links joined {Id(_history.Origin)} to it", _history.Injected, [to]),
            StopKind.CopyFailed => Failed(from, to, sender),
            StopKind.TooWeak => new(
                $"the copy from {sender} was sent at too low a power, {At(attempt!.Time)}",
                attempt.Time,
                [from, to]
            ),
            StopKind.InFlight => new(
                $"the copy that {sender} sent {At(attempt!.Time)} was still on its way {At(LastKnown)}",
                attempt.Time,
                [from, to],
                attempt.Epoch.FaultThatDelays()
            ),
            StopKind.Dropped => Dropped(from, from == to ? $"its origin {Id(from)}" : sender, attempt!),
            StopKind.SenderStopped => Down(sender, from, _history.WentDown[from], ", before it could pass it on"),
            StopKind.SenderSilent => Silent(from, to, sender),
            StopKind.SenderDown when stop.Cause == MissCause.Unreachable => Down(
                Id(from),
                from,
                _history.WereDown[from]
            ),
            StopKind.SenderDown => Down(
                IsParent(from, to) ? sender : $"the relay {sender}",
                from,
                _history.WereDown[from]
            ),
            _ => LinkGone(from, to, attempt),
        };
    }

    private SimTime LastKnown => _history.Until - new SimTime(1);

    private bool IsParent(int parent, int child) => _history.Parents.GetValueOrDefault(child, -1) == parent;

    private Finding AtOrigin(int origin)
    {
        Outage? outage = _history.WereDown.GetValueOrDefault(origin) ?? _history.WentDown.GetValueOrDefault(origin);
        return outage is null
            ? new($"its origin {Id(origin)} had not transmitted it {At(LastKnown)}", _history.Injected, [origin])
            : Down($"it never left its origin {Id(origin)}, which", origin, outage);
    }

    private Finding NotDelivered(int sensor)
    {
        SimTime time = _history.HadAt(sensor)!.Value;
        string from = _history[sensor].From is { } sender ? $" from {Id(sender)}" : "";
        return new($"it heard a copy{from} {At(time)}, and its protocol did not deliver it", time, [sensor]);
    }

    private Finding Down(string who, int sensor, Outage outage, string ending = "")
    {
        string text = WentDown(who, outage);
        return new Finding(text + ending, SimTime.Max(outage.Since, _history.Injected), [sensor], outage.Fault);
    }

    private Finding Failed(int from, int to, string sender)
    {
        var (time, epoch, outcome, interferer) = _history.FailedCopies[(from, to)];
        string copy = $"the copy from {sender}";
        if (outcome == CopyOutcome.Lost)
        {
            double prr = epoch.Prr(from, to);
            string link = prr switch
            {
                < 0.01 => ", on a link that delivers hardly any frames",
                < 0.995 => $", on a link that delivers {prr * 100:0}% of frames",
                _ => "",
            };
            return new($"{copy} was lost {At(time)}{link}", time, [from, to], epoch.FaultThatLoses(from, to));
        }

        if (outcome == CopyOutcome.Collided)
        {
            string other =
                interferer == to ? "a frame of its own"
                : interferer is { } known ? $"a frame from {Id(known)}"
                : "another frame";
            return new($"{copy} collided there with {other}, {At(time)}", time, [from, to, interferer ?? to]);
        }

        return _history.WentDown.GetValueOrDefault(to) is { } outage && outage.Since <= time
            ? Down("it", to, outage, $", and missed {copy} {At(time)}")
            : new Finding($"its radio was off when {copy} came, {At(time)}", time, [to]);
    }

    private static Finding Dropped(int from, string sender, SendAttempt attempt)
    {
        string reason = Because(attempt.Dropped);
        Fault? fault = attempt.Dropped == DropReason.Muted ? attempt.Epoch.FaultThatMutes(from) : null;
        return new($"{sender} dropped the frame {At(attempt.Time)}, because {reason}", attempt.Time, [from], fault);
    }

    private Finding Silent(int from, int to, string sender)
    {
        int[] others =
        [
            .. Enumerable
                .Range(0, analysis.Network.Count)
                .Where(each => each != from && _history.HadAt(each) is not null && _history.Epoch.Connects(each, to))
                .Where(each => _history.AttemptOver(each, to) is null),
        ];
        SimTime time = _history.HadAt(from)!.Value;
        string neighbour = IsParent(from, to) ? sender : $"its neighbour {sender}";
        string did = _history[from].Sent is null ? "did not transmit it" : "sent it only to others";
        string text = $"{neighbour} had it {At(time)}, and {did}";
        if (others.Length > 0)
            text += $". {NameList.Of(others.Select(Id))} had it too, and sent {Id(to)} no copy";
        if (!_history.Parents.TryGetValue(to, out int parent) || _history.Epoch.Connects(parent, to))
            return new Finding(text, time, [from, .. others]);
        text += $". {Id(to)} had no link from its parent {Id(parent)}";
        return new Finding(text, time, [from, .. others], _history.Epoch.FaultThatCuts(parent, to));
    }

    private Finding LinkGone(int from, int to, SendAttempt? attempt)
    {
        Fault? fault = (attempt?.Epoch ?? _history.Epoch).FaultThatCuts(from, to);
        SimTime time = attempt?.Time ?? _history.Injected;
        string how = fault is null ? "gone" : "cut";
        return new($"the link from {Id(from)} to {Id(to)} was {how} {At(time)}", time, [from, to], fault);
    }

    private sealed record Finding(string Text, SimTime Time, int[] Sensors, Fault? Fault = null);
}
