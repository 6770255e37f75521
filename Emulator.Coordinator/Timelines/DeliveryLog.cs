using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// Sums broadcasts into ever longer spans. Unlike a sample, a span cannot hide the one broadcast that failed.
/// </summary>
/// <param name="keepsTimes">Whether a span says when it starts, which its number does not under random gaps.</param>
internal sealed class DeliveryLog(bool keepsTimes = false)
{
    private const int MaxSpans = 1024;

    private List<DeliverySpan> _spans = [];

    public int BroadcastsPerSpan { get; private set; } = 1;

    public IReadOnlyList<DeliverySpan> Spans => _spans;

    public void Add(in BroadcastRow row, bool isSourceUp)
    {
        int source = isSourceUp ? 1 : 0;
        int wanted = row.Alive - source;
        int reached = row.Reached - source;
        var span = new DeliverySpan(
            row.Number,
            row.Number,
            wanted,
            reached,
            wanted == 0 ? null : (double)reached / wanted,
            keepsTimes ? row.Time.Seconds : null
        );
        if ((row.Number - 1) % BroadcastsPerSpan != 0)
            _spans[^1] = Join(_spans[^1], span);
        else
            _spans.Add(span);
        if (_spans.Count > MaxSpans)
        {
            _spans = [.. _spans.Chunk(2).Select(pair => pair.Aggregate(Join))];
            BroadcastsPerSpan *= 2;
        }
    }

    private static DeliverySpan Join(DeliverySpan a, DeliverySpan b) =>
        new(
            a.First,
            b.Last,
            a.Wanted + b.Wanted,
            a.Reached + b.Reached,
            a.Worst is null || b.Worst < a.Worst ? b.Worst : a.Worst,
            a.StartS
        );
}
