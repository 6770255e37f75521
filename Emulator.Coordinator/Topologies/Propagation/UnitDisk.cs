using System.Runtime.InteropServices;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// Builds the unit disk graph, which links every two sensors in range. A uniform grid of cells makes the work
/// proportional to the number of links.
/// </summary>
internal sealed class UnitDisk
{
    public const long MaxLinks = 100_000_000;

    /// <summary>Without this factor, sensors placed exactly a range apart could lose their link to rounding.</summary>
    private const double RangeTolerance = 1 + 1e-9;

    private const int CellBits = 21;

    private readonly double _reachSquared;
    private readonly long[] _cells;
    private readonly int[] _sensors;
    private readonly Position[] _positions;

    /// <summary>
    /// Sorts the sensors by cell, so that three cells in a row are one contiguous span of the arrays.
    /// </summary>
    private UnitDisk(Position[] positions, double range)
    {
        _reachSquared = range * RangeTolerance * range * RangeTolerance;
        Func<double, long> x = Axis(p => p.X),
            y = Axis(p => p.Y),
            z = Axis(p => p.Z);
        _cells = Array.ConvertAll(positions, p => Cell(x(p.X), y(p.Y), z(p.Z)));
        _sensors = [.. Enumerable.Range(0, positions.Length)];
        Array.Sort(_cells, _sensors);
        _positions = Array.ConvertAll(_sensors, sensor => positions[sensor]);

        // Numbers the occupied cells along an axis. Gaps take no cells, so a distant outlier costs nothing.
        Func<double, long> Axis(Func<Position, double> coordinate)
        {
            double[] sorted = [.. positions.Select(coordinate)];
            Array.Sort(sorted);
            int perCell = (sorted.Length >> (CellBits - 1)) + 1;
            var starts = new List<double> { sorted[0] };
            for (int i = 1, first = 0; i < sorted.Length; i++)
            {
                if (sorted[i] - sorted[first] > range * (1 + 1e-6) && i - first >= perCell)
                    starts.Add(sorted[first = i]);
            }

            return value => 1 + (starts.BinarySearch(value) is var at && at >= 0 ? at : ~at - 1);
        }
    }

    /// <summary>Each sensor's neighbours, in order of index.</summary>
    public static CsrRows Neighbours(Position[] positions, double range)
    {
        var grid = new UnitDisk(positions, range);

        // The links are counted first, so that a network with too many is refused before the memory is allocated.
        int[] starts = new int[positions.Length + 1];
        long total = 0;
        grid.Visit(
            (sensor, neighbours) =>
            {
                starts[sensor + 1] = neighbours.Length;
                if ((total += neighbours.Length) > 2 * MaxLinks)
                {
                    throw new ScenarioException(
                        "topology.range",
                        $"puts more than {MaxLinks:N0} pairs of sensors within reach of each other. Use a shorter one."
                    );
                }
            }
        );
        for (int sensor = 0; sensor < positions.Length; sensor++)
            starts[sensor + 1] += starts[sensor];

        int[] items = new int[total];
        grid.Visit(
            (sensor, neighbours) =>
            {
                neighbours.Sort();
                neighbours.CopyTo(items.AsSpan(starts[sensor]));
            }
        );
        return new CsrRows(
            ImmutableCollectionsMarshal.AsImmutableArray(starts),
            ImmutableCollectionsMarshal.AsImmutableArray(items)
        );
    }

    public static bool Reaches(in Position from, in Position to, double range) =>
        from.SquaredDistanceTo(to) <= range * RangeTolerance * range * RangeTolerance;

    private static long Cell(long x, long y, long z) => (z << (2 * CellBits)) + (y << CellBits) + x;

    private void Visit(Action<int, Span<int>> visit)
    {
        Span<(int First, int End)> spans = stackalloc (int, int)[9];
        var found = new List<int>();
        for (int i = 0; i < _cells.Length; i++)
        {
            // Cells come in ascending order, so each span only ever moves forward.
            for (int s = 0; s < spans.Length && (i == 0 || _cells[i] != _cells[i - 1]); s++)
            {
                long middle = _cells[i] + Cell(0, (s % 3) - 1, (s / 3) - 1);
                spans[s] = (SkipBelow(spans[s].First, middle - 1), SkipBelow(spans[s].End, middle + 2));
            }

            found.Clear();
            foreach (var (first, end) in spans)
            {
                for (int j = first; j < end; j++)
                {
                    if (j != i && _positions[i].SquaredDistanceTo(_positions[j]) <= _reachSquared)
                        found.Add(_sensors[j]);
                }
            }

            visit(_sensors[i], CollectionsMarshal.AsSpan(found));
        }
    }

    private int SkipBelow(int from, long cell)
    {
        while (from < _cells.Length && _cells[from] < cell)
            from++;
        return from;
    }
}
