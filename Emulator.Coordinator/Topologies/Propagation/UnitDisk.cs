using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Collections;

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
        Func<double, long> x = CellNumbering([.. positions.Select(p => p.X)], range);
        Func<double, long> y = CellNumbering([.. positions.Select(p => p.Y)], range);
        Func<double, long> z = CellNumbering([.. positions.Select(p => p.Z)], range);
        _cells = Array.ConvertAll(positions, p => Cell(x(p.X), y(p.Y), z(p.Z)));
        _sensors = [.. Enumerable.Range(0, positions.Length)];
        Array.Sort(_cells, _sensors);
        _positions = Array.ConvertAll(_sensors, sensor => positions[sensor]);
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
                total += neighbours.Length;
                if (total > 2 * MaxLinks)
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

    /// <summary>Visits each sensor with its neighbours, both in no stated order, and keeps nothing.</summary>
    public static void ForEachNeighbourhood(Position[] positions, double range, Action<int, Span<int>> visit) =>
        new UnitDisk(positions, range).Visit(visit);

    public static bool Reaches(in Position from, in Position to, double range) =>
        from.SquaredDistanceTo(to) <= range * RangeTolerance * range * RangeTolerance;

    /// <summary>
    /// Maps a coordinate to the number of its cell along one axis. Gaps take no cells, so a distant outlier costs
    /// nothing.
    /// </summary>
    private static Func<double, long> CellNumbering(double[] coordinates, double range)
    {
        Array.Sort(coordinates);

        // A cell takes enough sensors that the cell numbers fit in their bits.
        int minPerCell = (coordinates.Length >> (CellBits - 1)) + 1;
        var starts = new List<double> { coordinates[0] };
        int first = 0;
        for (int i = 1; i < coordinates.Length; i++)
        {
            if (coordinates[i] - coordinates[first] > range * (1 + 1e-6) && i - first >= minPerCell)
            {
                first = i;
                starts.Add(coordinates[i]);
            }
        }

        return coordinate =>
        {
            int found = starts.BinarySearch(coordinate);
            return found >= 0 ? found + 1 : ~found;
        };
    }

    private static long Cell(long x, long y, long z) => (z << (2 * CellBits)) + (y << CellBits) + x;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Action<int, Span<int>> visit)
    {
        // The 27 cells around a sensor are 9 rows of three.
        Span<(int First, int End)> spans = stackalloc (int, int)[9];
        int[] found = new int[_cells.Length + 1];
        for (int i = 0; i < _cells.Length; i++)
        {
            // Cells come in ascending order, so each span only ever moves forward.
            for (int s = 0; s < spans.Length && (i == 0 || _cells[i] != _cells[i - 1]); s++)
            {
                long middle = _cells[i] + Cell(0, (s % 3) - 1, (s / 3) - 1);
                spans[s] = (SkipBelow(spans[s].First, middle - 1), SkipBelow(spans[s].End, middle + 2));
            }

            // This is branchless, because which candidates are in range cannot be predicted.
            Position here = _positions[i];
            int count = 0;
            foreach (var (first, end) in spans)
            {
                for (int j = first; j < end; j++)
                {
                    found[count] = _sensors[j];
                    count += (j != i) & (here.SquaredDistanceTo(_positions[j]) <= _reachSquared) ? 1 : 0;
                }
            }

            visit(_sensors[i], found.AsSpan(0, count));
        }
    }

    private int SkipBelow(int from, long cell)
    {
        while (from < _cells.Length && _cells[from] < cell)
            from++;
        return from;
    }
}
