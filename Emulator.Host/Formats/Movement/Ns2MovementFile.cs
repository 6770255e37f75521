using System.Text.RegularExpressions;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>
/// Reads an ns-2 movement file, with the statements that ns-3's <c>Ns2MobilityHelper</c> accepts. The file is Tcl, but
/// it is parsed and never run.
/// </summary>
internal sealed partial class Ns2MovementFile
{
    private readonly MovementTrace _trace;
    private readonly RepeatedWarning _unclosed = new("this statement lacks its closing quote, and may be cut short");
    private readonly RepeatedWarning _otherArray = new(
        "this names another array of nodes than the first statement does. As in ns-3, only the number counts"
    );
    private string? _array;

    private Ns2MovementFile(string path) => _trace = new MovementTrace(path, MovementFormat.Ns2);

    public static bool Matches(string text) =>
        text.Contains("$node_(", StringComparison.Ordinal) || NodeCommand().IsMatch(text);

    public static MovementTrace Read(string path, string text)
    {
        var file = new Ns2MovementFile(path);
        foreach (MovementLine line in MovementLine.All(path, text))
        {
            foreach (string statement in line.Text.Split(';', StringSplitOptions.TrimEntries))
            {
                // The "god" object is a table of hop counts for ns-2's own use.
                if (statement.Length > 0 && !statement.Contains("god_", StringComparison.Ordinal))
                    file.ReadStatement(line with { Text = statement });
            }
        }

        file._trace.Warnings.AddRange([.. file._unclosed.Warnings, .. file._otherArray.Warnings]);
        return file._trace;
    }

    private void ReadStatement(MovementLine line)
    {
        if (line.Text.AsSpan().CountAny('"', '{', '}') % 2 == 1)
            _unclosed.Add(line.Where);
        switch (MovementLine.Split(Quoting().Replace(line.Text, " ")))
        {
            case [var node, "set", ("X_" or "Y_" or "Z_") and var axis, var value]:
                Leg start = Jump(0, axis, line.Coordinate(value));
                NodeOf(node, line).Place(start.X, start.Y, start.Z);
                break;
            case ["$ns_" or "$ns", "at", var time, var node, "set", ("X_" or "Y_" or "Z_") and var axis, var value]:
                NodeOf(node, line).Add(Jump(line.NonNegative(time), axis, line.Coordinate(value)));
                break;
            case ["$ns_" or "$ns", "at", var time, var node, "setdest", var x, var y, var speed]:
                var leg = new Leg(
                    line.NonNegative(time),
                    line.Coordinate(x),
                    line.Coordinate(y),
                    line.NonNegative(speed)
                );
                NodeOf(node, line).Add(leg);
                break;
            case [_, "at", _, _, "setdest", _, _, _, _]:
                throw line.Problem(
                    "this setdest has four numbers, of which one may be a height or a status. "
                        + "If BonnMotion wrote it, give its .movements.gz file instead."
                );
            default:
                throw line.Problem(
                    $"{InputException.Quote(line.Text)} is neither `$node_(N) set X_ V`, "
                        + "`$ns_ at T \"$node_(N) set X_ V\"` nor `$ns_ at T \"$node_(N) setdest X Y SPEED\"`."
                );
        }
    }

    private static Leg Jump(double seconds, string axis, double value) =>
        Leg.Jump(seconds, axis == "X_" ? value : null, axis == "Y_" ? value : null, axis == "Z_" ? value : null);

    private TracedNode NodeOf(string field, MovementLine line)
    {
        if (field.Split('(', ')') is not [var array, var number, ""])
            throw line.Problem($"{InputException.Quote(field)} is not a node, such as $node_(0).");
        _array ??= array;
        if (array != _array)
            _otherArray.Add(line.Where);
        return _trace.Node(line.NodeNumber(number), line.Where);
    }

    [GeneratedRegex(@"\([0-9]+\)[ \t]+set([ \t]+[XYZ]_|dest)[ \t]")]
    private static partial Regex NodeCommand();

    /// <summary>Tcl's quotes and braces, and the backslash that delays a substitution.</summary>
    [GeneratedRegex("""["{}]|\\(?=\$)""")]
    private static partial Regex Quoting();
}
