using System.Runtime.InteropServices;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Counts whole numbers, for their percentiles. To bound its memory it keeps only four significant digits once it has
/// seen too many different values. The order in which they come does not matter.
/// </summary>
/// <param name="perUnit">How many make one unit of the result, such as a million for microseconds.</param>
internal sealed class Histogram(int perUnit = 1)
{
    public const int MaxExactValues = 1 << 16;

    private Dictionary<long, long> _counts = [];
    private bool _isRounded;
    private Int128 _sum;
    private long _count;
    private long _max;

    /// <summary>Each value with its count, in ascending order.</summary>
    private IEnumerable<(double Value, long Count)> Counts =>
        _counts.OrderBy(entry => entry.Key).Select(entry => ((double)Math.Min(entry.Key, _max) / perUnit, entry.Value));

    public void Add(long value, long count)
    {
        _sum += (Int128)value * count;
        _count += count;
        _max = Math.Max(_max, value);
        CollectionsMarshal.GetValueRefOrAddDefault(_counts, _isRounded ? Round(value) : value, out _) += count;
        if (_isRounded || _counts.Count <= MaxExactValues)
            return;
        _isRounded = true;
        _counts = _counts.AggregateBy(entry => Round(entry.Key), 0L, (sum, entry) => sum + entry.Value).ToDictionary();
    }

    public Distribution Summarize()
    {
        if (_count == 0)
            return new Distribution(null, null, null, null, null);
        (double Value, long Count)[] counts = [.. Counts];
        double mean = Math.Round((double)_sum / _count / perUnit, 9);
        return new Distribution(mean, Percentile(50), Percentile(95), Percentile(99), (double)_max / perUnit);

        // The nearest-rank method: the smallest value that at least this share does not exceed.
        double Percentile(int percent)
        {
            long soFar = 0;
            return Array.Find(counts, entry => (soFar += entry.Count) * 100 >= _count * percent).Value;
        }
    }

    /// <summary>Pairs of a value and the share that does not exceed it, about one for each step of the share.</summary>
    public IEnumerable<double[]> Cumulative(int steps)
    {
        long soFar = 0;
        foreach (var (value, count) in Counts)
        {
            long before = soFar;
            soFar += count;
            if (before == 0 || soFar * steps / _count > before * steps / _count)
                yield return [value, Math.Round((double)soFar / _count, 6)];
        }
    }

    private static long Round(long value)
    {
        long step = 1;
        while (value / step >= 10_000)
            step *= 10;
        return (value + (step / 2)) / step * step;
    }
}
