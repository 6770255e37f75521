using Emulator.Coordinator.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>Chooses the reader of a movement file by its content.</summary>
internal static class MovementFile
{
    /// <param name="path">The file, for messages.</param>
    /// <param name="text">Its content.</param>
    /// <param name="format">Its format, or null to tell that from the content.</param>
    public static MovementTrace Read(string path, string text, MovementFormat? format = null)
    {
        MovementTrace trace = (format ?? Detect(path, text)) switch
        {
            MovementFormat.Ns2 => Ns2MovementFile.Read(path, text),
            MovementFormat.Bonnmotion => BonnMotionFile.Read(path, text),
            _ => CoojaMobilityFile.Read(path, text),
        };
        return trace.IsEmpty ? throw new InputException(path, "the file moves no node.") : trace;
    }

    private static MovementFormat Detect(string path, string text)
    {
        if (Ns2MovementFile.Matches(text))
            return MovementFormat.Ns2;
        if (BonnMotionFile.Matches(text))
            return MovementFormat.Bonnmotion;
        MovementLine first = MovementLine.All(path, text).FirstOrDefault();
        return first.Text is null ? throw new InputException(path, "the file moves no node.") : Detect(first);
    }

    /// <summary>Cooja's lines begin with an integer. BonnMotion's begin with a time, and hold triples.</summary>
    private static MovementFormat Detect(MovementLine first) =>
        first.Fields() switch
        {
            { Length: 4 or 5 } fields when fields[0].All(char.IsAsciiDigit) => MovementFormat.Cooja,
            { Length: >= 6 } fields when MovementLine.Parse(fields[0]) is not null => MovementFormat.Bonnmotion,
            [var time, _, _] when MovementLine.Parse(time) == 0 => throw first.Problem(
                "this may be a table of positions. If it is BonnMotion's `TIME X Y`, --set mobility.format=bonnmotion."
            ),
            _ => throw first.Problem(
                "this is not a movement file that wsnemu reads: ns-2's `$node_(0) set X_ 1.5`, "
                    + "BonnMotion's `TIME X Y TIME X Y ...` or Cooja's `MOTE TIME X Y`."
            ),
        };
}
