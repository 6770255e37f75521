using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Runs;

/// <summary>The misses with one cause, and the first of them.</summary>
internal sealed record CauseCount(MissCause Cause, long Count, Explanation Example);

/// <summary>Counts a run's misses by cause.</summary>
/// <param name="sensor">The only sensor to count, or null for all.</param>
/// <param name="isOneBroadcast">Whether the run follows only one broadcast.</param>
internal sealed class MissTally(int? sensor, bool isOneBroadcast) : RunObserver
{
    private readonly SortedDictionary<MissCause, CauseCount> _causes = [];

    public List<BroadcastRow> Rows { get; } = [];

    /// <summary>Set if the question is about one sensor and one broadcast.</summary>
    public Explanation? Answer { get; private set; }

    public long Misses => _causes.Values.Sum(cause => cause.Count);

    /// <summary>Largest first.</summary>
    public IReadOnlyList<CauseCount> Causes => [.. _causes.Values.OrderByDescending(cause => cause.Count)];

    public override void OnBroadcast(in BroadcastRow row) => Rows.Add(row);

    public override void OnHistory(MissAnalysis analysis)
    {
        if (sensor is { } asked && isOneBroadcast)
        {
            Answer = new Explainer(analysis).Explain(asked);
            return;
        }

        foreach (int missed in analysis.Missed.Where(each => sensor is null || each == sensor))
            Count(analysis.StopFor(missed).Cause, () => new Explainer(analysis).Explain(missed));
    }

    public override void OnHistory(ReadingExplainer readings)
    {
        if (sensor is { } asked && isOneBroadcast)
        {
            Answer = readings.Explain(asked);
            return;
        }

        foreach (ReadingHistory missed in readings.Missed.Where(each => sensor is null || each.Origin == sensor))
        {
            Explanation explanation = readings.Explain(missed);
            Count(explanation.Cause!.Value, () => explanation);
        }
    }

    private void Count(MissCause cause, Func<Explanation> example)
    {
        CauseCount before = _causes.GetValueOrDefault(cause) ?? new CauseCount(cause, 0, example());
        _causes[cause] = before with { Count = before.Count + 1 };
    }
}
