using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Charts;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps;

/// <summary>Turns a study's statistics into the charts that it asks for, or else into those that suit it.</summary>
internal sealed class ChartMaker
{
    private const int MaxPanels = 26;

    private readonly Grid _grid;
    private readonly ILookup<string, Statistic> _byMetric;
    private readonly ILookup<string, Statistic> _pairedByMetric;

    public ChartMaker(SweepAnalysis analysis)
    {
        _grid = analysis.Grid;
        _byMetric = analysis.Summary.ToLookup(row => row.Metric);

        // A baseline stays in its chart, as the line at 0.
        _pairedByMetric = analysis
            .Summary.Where(row => row.Cell.Baseline is null)
            .Select(row => new Statistic(row.Cell, row.Metric, Estimate.Of([]) with { Mean = 0 }, 0, 0, 0))
            .Concat(analysis.Paired)
            .ToLookup(row => row.Metric);

        // Where nobody dies, `served` is as long as the run was told to be, and no lifetime.
        string[] suitable =
        [
            .. MetricNames.Headline.Where(figure =>
                HasMean(figure) && (figure != "lifetime.served" || HasMean("lifetime.first_death"))
            ),
        ];
        ChartRequest[] requests =
        [
            .. _grid.Study.Charts ?? suitable.Select(figure => new ChartRequest(figure, figure, null, null)),
        ];
        foreach (ChartRequest request in requests)
        {
            if (HasMean(request.Y))
                Add(request);
            else if (analysis.Runs.Count > 0)
                Warnings.Add($"The figure {request.Name} is not drawn, because no run gave a value for {request.Y}.");
        }

        Headline =
        [
            .. requests
                .Select(request => request.Y)
                .Concat(requests.Length == 0 ? suitable : [])
                .Distinct()
                .Where(_byMetric.Contains),
        ];
    }

    public List<(ChartEntry Entry, Chart Chart)> Charts { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The figures that the study is about.</summary>
    public IReadOnlyList<string> Headline { get; }

    private bool HasMean(string figure) => _byMetric[figure].Any(row => row.Estimate.Count > 0);

    private void Add(ChartRequest request)
    {
        // A quantity reads best along x, and names in a legend.
        Axis[] varied = [.. _grid.Study.Axes.Where(axis => axis.Choices.Count > 1)];
        Axis? x = request.X
            ?? varied
                .Where(axis => axis != request.Series)
                .OrderBy(axis => AxisLabels.Numbers(axis) is null)
                .FirstOrDefault()
            ?? _grid.Study.Axes.FirstOrDefault(axis => axis != request.Series);
        Axis? series = request.Series
            ?? varied.Where(axis => axis != x).OrderBy(axis => AxisLabels.Numbers(axis) is not null).FirstOrDefault();
        Axis[] others = [.. varied.Where(axis => axis != x && axis != series)];
        Choice[][] panels = [.. Grid.Combinations(others).Take(MaxPanels + 1)];
        if (panels.Length > MaxPanels)
            Warnings.Add($"Only the first {MaxPanels} panels of {request.Name} are drawn.");
        foreach (var (place, panel) in panels.Take(MaxPanels).Index())
        {
            string title = string.Join(
                ". ",
                others
                    .Zip(panel, (axis, choice) => $"{AxisLabels.Of(axis, _grid.EnergyUnit)}: {choice.Caption}")
                    .Prepend(request.Title ?? YLabel(request))
            );
            Statistic[] rows =
            [
                .. (request.IsPaired ? _pairedByMetric : _byMetric)[request.Y]
                    .Where(row => panel.All(choice => Is(row, choice))),
            ];
            string file = $"figures/{request.Name}{(panels.Length > 1 ? $"-{(char)('a' + place)}" : "")}.svg";
            Charts.Add(
                (
                    new ChartEntry(file, title, request.Y),
                    Draw(request with { Title = title, X = x, Series = series }, rows)
                )
            );
        }
    }

    private static bool Is(Statistic row, Choice? choice) => choice is null || row.Cell.Choices.Contains(choice);

    private string YLabel(ChartRequest request) =>
        MetricNames.Label(request.Y, _grid.EnergyUnit) + (request.IsPaired ? ", less the baseline's" : "");

    private Chart Draw(ChartRequest request, Statistic[] rows)
    {
        double[]? numbers = request.X is null ? null : AxisLabels.Numbers(request.X);
        IReadOnlyList<Choice?> columns = request.X?.Choices ?? (IReadOnlyList<Choice?>)[null];
        return new Chart(
            request.Title!,
            request.XLabel ?? (request.X is null ? "Scenario" : AxisLabels.Of(request.X, _grid.EnergyUnit)),
            request.YLabel ?? YLabel(request),
            numbers is null ? [.. columns.Select(choice => choice?.Caption ?? _grid.Study.Name)] : null,
            request.Series is null ? null : AxisLabels.Of(request.Series, _grid.EnergyUnit),
            [
                .. (request.Series?.Choices ?? (IReadOnlyList<Choice?>)[null]).Select(line => new Series(
                    line?.Caption ?? "",
                    [
                        .. columns
                            .Select(
                                (column, place) =>
                                    PointOf(
                                        numbers?[place] ?? place,
                                        Array.Find(rows, row => Is(row, line) && Is(row, column))
                                    )
                            )
                            .OrderBy(point => point.X),
                    ]
                )),
            ],
            [.. Notes(rows)]
        );

        static Point PointOf(double x, Statistic? row) =>
            new(x, row?.Estimate.Mean, row?.Estimate.CiLow, row?.Estimate.CiHigh, row is { IsPartial: true });
    }

    private static IEnumerable<string> Notes(Statistic[] rows)
    {
        int[] counts = [.. rows.Select(row => row.Estimate.Count).Where(count => count > 0).Order()];
        if (counts is [var least, ..] and [.., var most])
        {
            yield return most == 1
                ? "One seed, so no intervals."
                : $"Means of {(least < most ? $"{least:N0} to " : "")}{most:N0} seeds, with 95% intervals.";
        }

        var censored = rows.Sum(row => row.Censored);
        var crashed = rows.Sum(row => row.Crashed);
        var violated = rows.Sum(row => row.Violated);
        if (censored > 0)
        {
            yield return $"Hollow or missing markers leave out {Wording.Counted(censored, "censored run")} that ended "
                + "first.";
        }

        if (crashed > 0)
            yield return $"Hollow or missing markers leave out {Wording.Counted(crashed, "run")} that crashed.";
        if (rows.Where(row => row.Estimate.Count > 0).Sum(row => row.Missing) is > 0 and int valueless)
            yield return $"Hollow markers leave out {Wording.Counted(valueless, "run")} that gave no value.";
        if (violated > 0)
            yield return $"Includes {Wording.Counted(violated, "run")} that broke a check.";
    }
}
