namespace Emulator.Host.Charts;

/// <summary>Means with intervals, against one varied key.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="XLabel">With its unit.</param>
/// <param name="YLabel">With its unit.</param>
/// <param name="Categories">The names of x = 0, 1 and so on, or null where x is a quantity.</param>
/// <param name="LegendTitle">What tells the series apart.</param>
/// <param name="Series">A line each.</param>
/// <param name="Notes">Lines of small print.</param>
internal sealed record Chart(
    string Title,
    string XLabel,
    string YLabel,
    IReadOnlyList<string>? Categories,
    string? LegendTitle,
    IReadOnlyList<Series> Series,
    IReadOnlyList<string> Notes
);

/// <param name="Name">Its entry in the legend.</param>
/// <param name="Points">In order of x.</param>
internal sealed record Series(string Name, IReadOnlyList<Point> Points);

/// <param name="X">Where it stands.</param>
/// <param name="Mean">Null for a gap in the line.</param>
/// <param name="Low">The interval's lower end, if it has one.</param>
/// <param name="High">Its upper end.</param>
/// <param name="IsPartial">Whether the mean leaves runs out.</param>
internal sealed record Point(double X, double? Mean, double? Low, double? High, bool IsPartial);
