using System.Globalization;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>A line of a movement file, without its comment.</summary>
/// <param name="Text">What is left of the line, which is never empty.</param>
/// <param name="Where">The file and line number.</param>
internal readonly record struct MovementLine(string Text, string Where)
{
    private const double MaxNumber = TopologySettings.MaxDistance;

    /// <summary>Every format separates its fields by white space and starts a comment with <c>#</c>.</summary>
    public static IEnumerable<MovementLine> All(string path, string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            string content = line.Split('#', 2)[0].Trim();
            if (content.Length > 0)
                yield return new MovementLine(content, $"{path}:{number}");
        }
    }

    public static string[] Split(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static double? Parse(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    public string[] Fields() => Split(Text);

    public double Coordinate(string field) => Number(field, -MaxNumber);

    /// <summary>A time or a speed.</summary>
    public double NonNegative(string field) => Number(field, 0);

    public int NodeNumber(string field) =>
        int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw Problem($"{InputException.Quote(field)} is not the number of a node, such as 0 or 1.");

    public InputException Problem(string problem) => new(Where, problem);

    private double Number(string field, double min) =>
        Parse(field) is { } value && value >= min && value <= MaxNumber
            ? value
            : throw Problem($"{InputException.Quote(field)} is not a number from {min:N0} to {MaxNumber:N0}.");
}
