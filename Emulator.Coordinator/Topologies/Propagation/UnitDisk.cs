using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Collections;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// Builds the unit disk graph, which links every two sensors in range. A <see cref="CellGrid"/> makes the work
/// proportional to the number of links.
/// </summary>
internal sealed class UnitDisk(Position[] positions, double range)
{
    public const long MaxLinks = 100_000_000;

    /// <summary>Without this factor, sensors placed exactly a range apart could lose their link to rounding.</summary>
    private const double RangeTolerance = 1 + 1e-9;

    private const int Lanes = 4;

    private readonly CellGrid _grid = new(positions, range);

    // The coordinates of one cell's candidates, as a structure of arrays for SIMD.
    private double[] _x = [];
    private double[] _y = [];
    private double[] _z = [];
    private int[] _found = [];

    /// <summary>Each sensor's neighbours, in order of index.</summary>
    public static CsrRows Neighbours(Position[] positions, double range)
    {
        var disk = new UnitDisk(positions, range);

        // The links are counted first, so that a network with too many is refused before the memory is allocated.
        int[] starts = new int[positions.Length + 1];
        long total = 0;
        disk.Visit(isOrdered: false, (sensor, neighbours) =>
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
        });
        for (int sensor = 0; sensor < positions.Length; sensor++)
            starts[sensor + 1] += starts[sensor];

        int[] items = GC.AllocateUninitializedArray<int>((int)total);
        disk.Visit(isOrdered: true, (sensor, neighbours) => neighbours.CopyTo(items.AsSpan(starts[sensor])));
        return new CsrRows(
            ImmutableCollectionsMarshal.AsImmutableArray(starts),
            ImmutableCollectionsMarshal.AsImmutableArray(items)
        );
    }

    /// <summary>Visits each sensor with its neighbours, both in no stated order, and keeps nothing.</summary>
    public static void ForEachNeighbourhood(Position[] positions, double range, Action<int, Span<int>> visit) =>
        new UnitDisk(positions, range).Visit(isOrdered: false, visit);

    public static bool Reaches(in Position from, in Position to, double range) =>
        from.SquaredDistanceTo(to) <= SquaredReach(range);

    private static double SquaredReach(double range) => range * RangeTolerance * range * RangeTolerance;

    private void Visit(bool isOrdered, Action<int, Span<int>> visit) =>
        _grid.ForEachCell(
            (sensors, candidates) =>
            {
                // One sort serves all of the cell's sensors.
                if (isOrdered)
                    candidates.Sort();
                Load(candidates);
                foreach (int sensor in sensors)
                    visit(sensor, InRangeOf(sensor, candidates));
            }
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<int> candidates)
    {
        if (_found.Length < candidates.Length + Lanes)
        {
            _found = new int[2 * (candidates.Length + Lanes)];
            _x = new double[_found.Length];
            _y = new double[_found.Length];
            _z = new double[_found.Length];
        }

        for (int i = 0; i < candidates.Length; i++)
            (_x[i], _y[i], _z[i]) = positions[candidates[i]];

        // The padding is in range of nothing.
        _x.AsSpan(candidates.Length, Lanes).Fill(double.NaN);
    }

    /// <summary>The arithmetic is that of <see cref="Reaches"/>, so both round alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> InRangeOf(int sensor, ReadOnlySpan<int> candidates)
    {
        var x = Vector256.Create(positions[sensor].X);
        var y = Vector256.Create(positions[sensor].Y);
        var z = Vector256.Create(positions[sensor].Z);
        var reach = Vector256.Create(SquaredReach(range));
        int[] found = _found;
        int count = 0;
        for (int first = 0; first < candidates.Length; first += 64)
        {
            ulong bits = 0;
            for (int i = first; i < Math.Min(first + 64, candidates.Length); i += Lanes)
            {
                Vector256<double> dx = x - Vector256.Create(_x, i);
                Vector256<double> dy = y - Vector256.Create(_y, i);
                Vector256<double> dz = z - Vector256.Create(_z, i);
                Vector256<double> isNear = Vector256.LessThanOrEqual((dx * dx) + (dy * dy) + (dz * dz), reach);
                bits |= (ulong)isNear.ExtractMostSignificantBits() << i;
            }

            for (; bits != 0; bits &= bits - 1)
            {
                int candidate = candidates[first + BitOperations.TrailingZeroCount(bits)];
                found[count] = candidate;
                count += candidate == sensor ? 0 : 1;
            }
        }

        return found.AsSpan(0, count);
    }
}
