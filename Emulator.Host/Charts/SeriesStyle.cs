namespace Emulator.Host.Charts;

/// <summary>
/// How one series looks. Colour, dashes and marker each tell it apart alone, so grey print loses nothing.
/// </summary>
/// <param name="Colour">
/// From Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
/// </param>
/// <param name="Dashes">An SVG dash array.</param>
/// <param name="Marker">An SVG path around the origin.</param>
internal sealed record SeriesStyle(string Colour, string Dashes, string Marker)
{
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
    private static readonly string[] DashArrays = ["none", "7 3", "2 3", "9 3 2 3", "4 4", "13 4", "7 3 2 3 2 3"];

    private static readonly string[] Markers =
    [
        "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
        "M-3.5-3.5h7v7h-7z",
        "M0-5 4.6 3.4h-9.2z",
        "M0-5 5 0 0 5-5 0z",
        "M0 5 4.6-3.4h-9.2z",
        "M-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
        "M5 0-3.4 4.6v-9.2z",
        "M-5 0 3.4 4.6v-9.2z",
    ];

    /// <summary>There is one more marker than colours, so the first 56 styles all differ.</summary>
    public static SeriesStyle Of(int series) =>
        new(Colours[series % Colours.Length], DashArrays[series % DashArrays.Length], Markers[series % Markers.Length]);
}
