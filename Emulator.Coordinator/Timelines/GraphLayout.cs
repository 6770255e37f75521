using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Collections;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// Lays out a network that has no positions, by sparse stress majorization: each sensor is placed against its
/// neighbours and a few landmarks, so that distance on the map follows hop count. Components are then packed in rows.
/// </summary>
internal static class GraphLayout
{
    /// <summary>The budget of position updates for the entire network.</summary>
    private const long MaxUpdates = 40_000_000;

    public static Position[] Place(LinkRows rows)
    {
        List<int>[] neighbours = Undirected(rows);
        var positions = new Position[neighbours.Length];
        var groups = new UnionFind(neighbours.Length);
        foreach (var (sensor, others) in neighbours.Index())
            others.ForEach(other => groups.Union(sensor, other));
        int[][] components =
        [
            .. Enumerable
                .Range(0, positions.Length)
                .GroupBy(groups.Find)
                .Select(group => group.ToArray())
                .OrderByDescending(group => group.Length),
        ];
        int landmarks = Math.Clamp(200_000 / positions.Length, 8, 100);
        int rounds = (int)Math.Clamp(MaxUpdates / neighbours.Sum(others => (long)others.Count + landmarks), 5, 300);
        Position[][] shapes =
        [
            .. components.Select(members =>
                LayOutComponent([.. members.Select(sensor => Within(members, neighbours[sensor]))], landmarks, rounds)
            ),
        ];

        double rowWidth = Math.Max(
            shapes.Max(shape => Size(shape).X),
            1.3 * Math.Sqrt(shapes.Sum(shape => Size(shape).X * Size(shape).Y))
        );
        double x = 0;
        double top = 0;
        double rowHeight = 0;
        foreach (var (members, shape) in components.Zip(shapes))
        {
            Position size = Size(shape);
            if (x + size.X > rowWidth)
            {
                x = 0;
                top = top - rowHeight;
                rowHeight = 0;
            }
            foreach (var (sensor, position) in members.Zip(shape))
                positions[sensor] = new Position(x + position.X, top - position.Y);
            x = x + size.X;
            rowHeight = Math.Max(rowHeight, size.Y);
        }

        return positions;

        static Position Size(Position[] shape) =>
            new(shape.Max(position => position.X) + 1, shape.Max(position => position.Y) + 1);

        static int[] Within(int[] members, List<int> sensors) =>
            [.. sensors.Select(sensor => Array.BinarySearch(members, sensor))];
    }

    private static List<int>[] Undirected(LinkRows rows)
    {
        List<int>[] neighbours = [.. rows.BothWays.Select(_ => new List<int>())];
        for (int sensor = 0; sensor < neighbours.Length; sensor++)
        {
            foreach (int other in rows.BothWays[sensor].Concat(rows.OneWay[sensor]))
            {
                neighbours[sensor].Add(other);
                neighbours[other].Add(sensor);
            }
        }

        return neighbours;
    }

    /// <summary>Lays out one component, with its corner at the origin.</summary>
    private static Position[] LayOutComponent(int[][] neighbours, int maxLandmarks, int rounds)
    {
        int count = neighbours.Length;
        (int Sensor, int[] Hops)[] landmarks = [.. Landmarks(neighbours).Take(Math.Min(count, maxLandmarks))];
        Position[] positions = InitialPositions(landmarks);

        // A landmark stands for its share of the sensors, but never pulls harder than a neighbour.
        double share = (double)count / landmarks.Length;
        for (int round = 0; round < rounds && count > 1; round++)
        {
            for (int sensor = 0; sensor < count; sensor++)
            {
                (double X, double Y, double Weight) sum = default;
                foreach (int other in neighbours[sensor])
                    Pull(ref sum, positions[sensor], positions[other], hops: 1, weight: 1);
                foreach (var (landmark, hops) in landmarks)
                {
                    if (hops[sensor] > 1)
                    {
                        Pull(
                            ref sum,
                            positions[sensor],
                            positions[landmark],
                            hops[sensor],
                            Math.Min(1, share / ((double)hops[sensor] * hops[sensor]))
                        );
                    }
                }

                positions[sensor] = new Position(sum.X / sum.Weight, sum.Y / sum.Weight);
            }
        }

        double left = positions.Min(position => position.X);
        double bottom = positions.Min(position => position.Y);
        return Array.ConvertAll(positions, position => new Position(position.X - left, position.Y - bottom));
    }

    /// <summary>
    /// Adds to a weighted mean the point that lies <paramref name="hops"/> away from <paramref name="other"/>, in the
    /// present direction.
    /// </summary>
    private static void Pull(
        ref (double X, double Y, double Weight) sum,
        Position own,
        Position other,
        int hops,
        double weight
    )
    {
        double stretch = hops / Math.Max(1e-9, Math.Sqrt(own.SquaredDistanceTo(other)));
        sum = (
            sum.X + (weight * (other.X + ((own.X - other.X) * stretch))),
            sum.Y + (weight * (other.Y + ((own.Y - other.Y) * stretch))),
            sum.Weight + weight
        );
    }

    /// <summary>
    /// Initial positions from the hop counts to two pairs of landmarks, with an offset so that no two coincide.
    /// </summary>
    private static Position[] InitialPositions((int Sensor, int[] Hops)[] landmarks)
    {
        int[][] hops = [.. Enumerable.Range(0, 4).Select(i => landmarks[i % landmarks.Length].Hops)];
        return
        [
            .. Enumerable
                .Range(0, hops[0].Length)
                .Select(sensor => new Position(
                    ((hops[0][sensor] - hops[1][sensor]) / 2.0) + (sensor * 0.7548776662 % 1),
                    ((hops[2][sensor] - hops[3][sensor]) / 2.0) + (sensor * 0.5698402910 % 1)
                )),
        ];
    }

    /// <summary>Farthest-point sampling: each landmark is the sensor farthest from the earlier ones.</summary>
    private static IEnumerable<(int Sensor, int[] Hops)> Landmarks(int[][] neighbours)
    {
        int end = 0;
        var links = new LinkTable(
            new CsrRows([0, .. neighbours.Select(row => end += row.Length)], [.. neighbours.SelectMany(row => row)]),
            [],
            isSymmetric: true
        );
        int[] nearest = links.Layers(0, _ => true, _ => true);
        for (bool isFirst = true; ; isFirst = false)
        {
            int landmark = Array.IndexOf(nearest, nearest.Max());
            int[] hops = links.Layers(landmark, _ => true, _ => true);
            nearest = isFirst ? hops : [.. nearest.Zip(hops, Math.Min)];
            yield return (landmark, hops);
        }
    }
}
