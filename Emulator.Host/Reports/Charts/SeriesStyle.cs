using OxyPlot;

namespace Emulator.Host.Reports.Charts;

/// <summary>How one series is drawn. Dashes and markers differ as well as colours, for printing in greyscale.</summary>
/// <param name="Colour">The colour of the line and the markers.</param>
/// <param name="Dashes">The lengths of dashes and gaps in pixels, or null for a solid line.</param>
/// <param name="Marker">The shape of the markers.</param>
/// <param name="Outline">The corners of a <see cref="MarkerType.Custom"/> marker.</param>
internal sealed record SeriesStyle(OxyColor Colour, double[]? Dashes, MarkerType Marker, ScreenPoint[]? Outline)
{
    /// <summary>
    /// Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
    /// </summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#000000",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
    ];

    private static readonly double[]?[] DashPatterns =
    [
        null,
        [7, 3],
        [2, 3],
        [9, 3, 2, 3],
        [4, 4],
        [13, 4],
        [7, 3, 2, 3, 2, 3],
    ];

    /// <summary>OxyPlot's plus, cross and star have no inside and cannot be hollow, so polygons replace them.</summary>
    private static readonly (MarkerType Type, ScreenPoint[]? Outline)[] Markers =
    [
        (MarkerType.Circle, null),
        (MarkerType.Square, null),
        (MarkerType.Triangle, null),
        (MarkerType.Diamond, null),
        (MarkerType.Custom, [new(0, 1.3), new(1.2, -0.9), new(-1.2, -0.9)]), // A triangle that points down.
        (MarkerType.Custom, FivePointedStar()),
        (MarkerType.Custom, [new(1.3, 0), new(-0.9, 1.2), new(-0.9, -1.2)]), // One that points right.
        (MarkerType.Custom, [new(-1.3, 0), new(0.9, 1.2), new(0.9, -1.2)]), // One that points left.
    ];

    /// <summary>The marker's radius in pixels, chosen so that the shapes look equally heavy.</summary>
    public double Size =>
        Marker switch
        {
            MarkerType.Square => 3.5,
            MarkerType.Triangle => 4.6,
            _ => 4,
        };

    /// <summary>There are 7 dash patterns and 8 markers, so the first 56 styles all differ without colour.</summary>
    public static SeriesStyle Of(int index)
    {
        var colour = OxyColor.Parse(Colours[index % Colours.Length]);
        var (marker, outline) = Markers[index % Markers.Length];
        return new SeriesStyle(colour, DashPatterns[index % DashPatterns.Length], marker, outline);
    }

    private static ScreenPoint[] FivePointedStar()
    {
        var corners = new ScreenPoint[10];
        for (int i = 0; i < corners.Length; i++)
        {
            double radius = i % 2 == 0 ? 1.5 : 0.7;
            var (sin, cos) = Math.SinCos(Math.Tau * i / corners.Length);
            corners[i] = new ScreenPoint(radius * sin, -radius * cos);
        }

        return corners;
    }
}
