using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>Places sensors in a rectangle.</summary>
internal static class PositionGenerator
{
    /// <param name="settings">Resolved settings.</param>
    /// <param name="seed">The scenario's seed.</param>
    /// <param name="attempt">Each attempt is a new network.</param>
    public static Position[] Place(TopologySettings settings, long seed, int attempt)
    {
        (double width, double height) = Area(settings);
        var rng = new CounterRng(seed, $"topology/{attempt}");
        Func<int, Position> place = settings.Generate switch
        {
            Generator.Grid => Grid(settings.Nodes!.Value, width, height),
            Generator.Clusters => Clustered,
            _ => Uniform,
        };

        // Rounding to micrometres keeps the numbers short, and hides the last bit, in which Math.Log may differ between
        // machines.
        return
        [
            .. Enumerable
                .Range(0, settings.Nodes!.Value)
                .Select(place)
                .Select(p => new Position(Math.Round(p.X, 6), Math.Round(p.Y, 6))),
        ];

        Position Uniform(int subject) => new(rng.Uniform(subject, 0) * width, rng.Uniform(subject, 1) * height);

        Position Clustered(int sensor)
        {
            Position centre = Uniform(-1 - (sensor % settings.Clusters!.Value));
            double spread = settings.Spread!.Value;
            return new Position(
                Reflect(centre.X + (spread * rng.Normal(sensor, 0)), width),
                Reflect(centre.Y + (spread * rng.Normal(sensor, 1)), height)
            );
        }
    }

    /// <summary>
    /// Fills a grid row by row from corner to corner, with cells as nearly square as the count allows.
    /// </summary>
    private static Func<int, Position> Grid(int sensors, double width, double height)
    {
        int columns =
            height == 0 ? sensors : (int)Math.Clamp(Math.Ceiling(Math.Sqrt(sensors * width / height)), 1, sensors);
        int rows = (sensors + columns - 1) / columns;
        return sensor => new Position(
            width * (sensor % columns) / Math.Max(1, columns - 1),
            height * (sensor / columns) / Math.Max(1, rows - 1)
        );
    }

    /// <summary>Reflects a coordinate back into the area. Clamping would pile sensors up on the edge.</summary>
    private static double Reflect(double value, double size) =>
        size == 0 ? 0 : Math.Abs(Math.IEEERemainder(value, 2 * size));

    /// <summary>
    /// The area that is given, or else the square that has the given mean degree, found by bisection.
    /// </summary>
    public static (double Width, double Height) Area(TopologySettings settings)
    {
        if (settings.Degree is not { } degree)
            return (settings.Width!.Value, settings.Height!.Value);

        int others = settings.Nodes!.Value - 1;
        if (degree > others * ProbabilityWithin(1))
        {
            throw new ScenarioException(
                "topology.degree",
                $"must be at most {Math.Floor(others * ProbabilityWithin(1))} for {others + 1} sensors."
            );
        }

        double low = 0;
        double high = 1;
        for (int i = 0; i < 64; i++)
        {
            double middle = (low + high) / 2;
            if (others * ProbabilityWithin(middle) < degree)
                low = middle;
            else
                high = middle;
        }

        double side = settings.Range!.Value / high;
        return (side, side);
    }

    /// <summary>
    /// The probability that two random points in a unit square lie within a distance t of each other, for t up to 1. It
    /// corrects the mean degree for border effects.
    /// </summary>
    private static double ProbabilityWithin(double t) => t * t * (Math.PI - (8 * t / 3) + (t * t / 2));
}
