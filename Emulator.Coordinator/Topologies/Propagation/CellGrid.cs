using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// A uniform grid whose cells are at least one range wide, so that a sensor's neighbours are in the 27 cells around it.
/// </summary>
internal sealed class CellGrid
{
    private const int CellBits = 21;

    // Both are sorted by cell, so that three cells in a row are one span.
    private readonly long[] _cells;
    private readonly int[] _sensors;

    public CellGrid(Position[] positions, double range)
    {
        _cells = new long[positions.Length];
        double width = range * (1 + 1e-6);
        double[] coordinates = new double[positions.Length];
        for (int axis = 0; axis < 3; axis++)
        {
            CopyAxis(positions, axis, coordinates);
            AddCellNumbers(coordinates, width, shift: axis * CellBits);
        }

        _sensors = [.. Enumerable.Range(0, positions.Length)];
        Array.Sort(_cells, _sensors);
    }

    /// <summary>Visits each cell with its own sensors and those of all 27 cells, in no stated order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForEachCell(Action<ReadOnlySpan<int>, Span<int>> visit)
    {
        Span<(int First, int End)> rows = stackalloc (int, int)[9];
        var around = new List<int>();
        for (int first = 0, end; first < _cells.Length; first = end)
        {
            // Cells come in ascending order, so each row of three only ever moves forward.
            around.Clear();
            for (int row = 0; row < rows.Length; row++)
            {
                long middle = _cells[first] + (((row % 3) - 1L) << CellBits) + (((row / 3) - 1L) << (2 * CellBits));
                rows[row] = (SkipBelow(rows[row].First, middle - 1), SkipBelow(rows[row].End, middle + 2));
                around.AddRange(_sensors.AsSpan(rows[row].First..rows[row].End));
            }

            end = SkipBelow(first, _cells[first] + 1);
            visit(_sensors.AsSpan(first..end), CollectionsMarshal.AsSpan(around));
        }
    }

    private static void CopyAxis(Position[] positions, int axis, double[] coordinates)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            coordinates[i] =
                axis == 0 ? positions[i].X
                : axis == 1 ? positions[i].Y
                : positions[i].Z;
        }
    }

    /// <summary>The coordinates at which cells begin, where gaps take no cells.</summary>
    private static List<double> CellStarts(double[] coordinates, double width)
    {
        double[] sorted = [.. coordinates.Order()];

        // A cell takes enough sensors that the cell numbers fit in their bits.
        int minPerCell = (sorted.Length >> (CellBits - 1)) + 1;
        var starts = new List<double> { sorted[0] };
        for (int i = 1, first = 0; i < sorted.Length; i++)
        {
            if (sorted[i] - sorted[first] > width && i - first >= minPerCell)
            {
                first = i;
                starts.Add(sorted[i]);
            }
        }

        return starts;
    }

    /// <summary>Numbers the cells along one axis from 1. They are even, unless an outlier makes too many.</summary>
    private void AddCellNumbers(double[] coordinates, double width, int shift)
    {
        double min = coordinates.Min();
        List<double>? starts =
            coordinates.Max() - min < width * (1 << (CellBits - 1)) ? null : CellStarts(coordinates, width);
        for (int i = 0; i < coordinates.Length; i++)
        {
            int found = starts?.BinarySearch(coordinates[i]) ?? (int)((coordinates[i] - min) / width);
            _cells[i] += (long)(found >= 0 ? found + 1 : ~found) << shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipBelow(int from, long cell)
    {
        while (from < _cells.Length && _cells[from] < cell)
            from++;
        return from;
    }
}
