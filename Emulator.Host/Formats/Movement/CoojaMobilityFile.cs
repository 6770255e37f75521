using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;

namespace Emulator.Host.Formats.Movement;

/// <summary>
/// Reads the file of Cooja's Mobility plugin. Each line, <c>MOTE TIME X Y</c>, makes a mote jump. The plugin works
/// through the lines in the file's order, and starts again after the last.
/// </summary>
internal static class CoojaMobilityFile
{
    public static MovementTrace Read(string path, string text)
    {
        var trace = new MovementTrace(path, MovementFormat.Cooja);
        var extra = new RepeatedWarning("the fields after X and Y are ignored, as in Cooja");
        var late = new RepeatedWarning(
            "this time is before that of an earlier line. As in Cooja, the move waits for that line"
        );
        double clock = 0;
        foreach (MovementLine line in MovementLine.All(path, text))
        {
            if (line.Fields() is not [var mote, var time, var x, var y, .. var rest])
                throw line.Problem("this line is not `MOTE TIME X Y`, with spaces between the numbers.");
            if (rest.Length > 0)
                extra.Add(line.Where);

            // Cooja's clock counts microseconds.
            double seconds = Math.Round(line.NonNegative(time), 6);
            if (seconds < clock)
                late.Add(line.Where);
            clock = Math.Max(clock, seconds);
            trace.Node(line.NodeNumber(mote), line.Where).Add(Leg.Jump(clock, line.Coordinate(x), line.Coordinate(y)));
        }

        trace.PeriodS = clock > 0 ? (decimal)clock : null;
        trace.Warnings.AddRange([.. extra.Warnings, .. late.Warnings]);
        return trace;
    }
}
