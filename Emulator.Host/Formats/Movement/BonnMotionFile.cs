using System.Text.RegularExpressions;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Host.Formats.Movement;

/// <summary>
/// Reads BonnMotion's <c>.movements</c> file. Each line lists one node's waypoints as <c>TIME X Y</c>, or as
/// <c>TIME X Y Z</c> under the header <c>#3D</c>. A node goes from one to the next in a straight line.
/// </summary>
internal static partial class BonnMotionFile
{
    /// <summary>How many lines are enough to tell the format.</summary>
    private const int SampleLines = 8;

    /// <summary>The DisasterArea model writes a line for each of a waypoint's time, x, y and status.</summary>
    private const int DisasterAreaLines = 4;

    /// <summary>
    /// BonnMotion starts every node at the time <c>0.0</c>. In a table, that first column would repeat an id.
    /// </summary>
    public static bool Matches(string text)
    {
        string[][] lines = [.. MovementLine.All("", text).Take(SampleLines).Select(line => line.Fields())];
        if (lines.Length == 0 || !lines.All(fields => MovementLine.Parse(fields[^1]) is not null))
            return false;
        if (lines.All(fields => fields.Length % 4 == 0 && fields[0].Contains('.')) && Is3D(text))
            return true;
        if (lines.Length >= DisasterAreaLines && lines.All(fields => fields.Length == 1))
            return lines[0] is ["0.0"];
        return lines.All(fields => fields is ["0.0", _, _, ..]) && (lines.Length > 1 || lines[0].Length >= 6);
    }

    public static MovementTrace Read(string path, string text)
    {
        var trace = new MovementTrace(path, MovementFormat.Bonnmotion);
        MovementLine[] lines = [.. MovementLine.All(path, text)];
        bool is3D = Is3D(text);
        IEnumerable<IReadOnlyList<Waypoint>> routes =
            lines is [var first, ..] && first.Fields().Length == 1
                ? ReadDisasterArea(lines, trace.Warnings)
                : lines.Select(line => ReadRoute(line, is3D));
        foreach (var (number, route) in routes.Index())
            AddLegs(trace.Node(number, route[0].Line.Where), route, is3D);
        return trace;
    }

    private static bool Is3D(string text) => Header3D().IsMatch(text);

    private static Waypoint[] ReadRoute(MovementLine line, bool is3D)
    {
        string[] fields = line.Fields();
        int size = is3D ? 4 : 3;
        if (fields.Length % size != 0)
        {
            throw line.Problem(
                $"this line has {fields.Length:N0} numbers, which do not make waypoints of "
                    + (is3D ? "`TIME X Y Z`." : "`TIME X Y`. A file with heights begins with the line #3D.")
            );
        }

        return [.. fields.Chunk(size).Select(ToWaypoint)];

        Waypoint ToWaypoint(string[] numbers)
        {
            double z = is3D ? line.Coordinate(numbers[3]) : 0;
            var position = new Position(line.Coordinate(numbers[1]), line.Coordinate(numbers[2]), z);
            return new Waypoint(line.NonNegative(numbers[0]), position, line);
        }
    }

    /// <summary>Here a waypoint at time 0 begins the next node.</summary>
    private static List<List<Waypoint>> ReadDisasterArea(MovementLine[] lines, List<string> warnings)
    {
        var routes = new List<List<Waypoint>>();
        var switched = new RepeatedWarning("this status switches a node off or on, which is ignored. It stays on");
        foreach (MovementLine[] group in lines.Chunk(DisasterAreaLines))
        {
            if (group is not [var time, var x, var y, var status])
                throw group[0].Problem("this waypoint is cut short. It needs lines for its time, x, y and status.");
            var position = new Position(x.Coordinate(x.Text), y.Coordinate(y.Text));
            var waypoint = new Waypoint(time.NonNegative(time.Text), position, time);
            if (waypoint.TimeS == 0 || routes.Count == 0)
                routes.Add([]);
            routes[^1].Add(waypoint);
            if (status.NonNegative(status.Text) != 0)
                switched.Add(status.Where);
        }

        warnings.AddRange(switched.Warnings);
        return routes;
    }

    private static void AddLegs(TracedNode node, IReadOnlyList<Waypoint> route, bool is3D)
    {
        Position start = route[0].Position;
        node.Place(start.X, start.Y, is3D ? start.Z : null);
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            double metres = Math.Sqrt(from.Position.SquaredDistanceTo(to.Position));
            double seconds = to.TimeS - from.TimeS;
            if (seconds < 0 || (seconds == 0 && metres > 0))
                throw to.Line.Problem($"a waypoint at {to.TimeS} s follows one at {from.TimeS} s. Times must rise.");
            if (metres > 0)
            {
                node.Add(
                    new Leg(from.TimeS, to.Position.X, to.Position.Y, metres / seconds, is3D ? to.Position.Z : null)
                );
            }
        }
    }

    [GeneratedRegex(@"^[ \t]*#3D[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex Header3D();

    private readonly record struct Waypoint(double TimeS, Position Position, MovementLine Line);
}
