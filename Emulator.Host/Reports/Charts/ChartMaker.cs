using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Summaries;

namespace Emulator.Host.Reports.Charts;

/// <summary>Decides which charts a study gets, and which varied keys go on x, in the legend and into panels.</summary>
internal sealed class ChartMaker
{
    /// <summary>The files of a chart's panels end in -a to -z.</summary>
    private const int MaxPanels = 26;

    private readonly SweepAnalysis _analysis;
    private readonly ILookup<string, Statistic> _byMetric;
    private readonly ILookup<string, Statistic> _pairedByMetric;
    private readonly List<(ChartEntry Entry, string Svg)> _files = [];
    private readonly List<string> _warnings = [];

    private ChartMaker(SweepAnalysis analysis)
    {
        _analysis = analysis;
        _byMetric = analysis.Summary.ToLookup(row => row.Metric);

        // A baseline stays in its paired chart, as the line at 0.
        Estimate zero = Estimate.Of([]) with { Mean = 0 };
        _pairedByMetric = analysis
            .Summary.Where(row => row.Cell.Baseline is null)
            .Select(row => new Statistic(row.Cell, row.Metric, zero, Censored: 0, Violated: 0, Crashed: 0))
            .Concat(analysis.Paired)
            .ToLookup(row => row.Metric);
    }

    private Study Study => _analysis.Grid.Study;

    private IEnumerable<Axis> VariedAxes => Study.Axes.Where(axis => axis.Choices.Count > 1);

    /// <summary>Draws the charts that the study asks for, or else one for each headline metric.</summary>
    public static SweepCharts Draw(SweepAnalysis analysis) => new ChartMaker(analysis).DrawAll();

    private SweepCharts DrawAll()
    {
        string[] defaults = [.. MetricNames.Headline.Where(IsDrawnByDefault)];
        IReadOnlyList<ChartRequest> requests = Study.Charts
            ?? [.. defaults.Select(metric => new ChartRequest(metric, metric, null, null))];
        foreach (ChartRequest request in requests)
        {
            if (HasMean(request.Y))
                DrawPanels(WithDefaultAxes(request));
            else if (_analysis.Runs.Count > 0)
                _warnings.Add($"The figure {request.Name} is not drawn, because no run gave a value for {request.Y}.");
        }

        IEnumerable<string> headline = requests.Count == 0 ? defaults : requests.Select(request => request.Y);
        return new SweepCharts(_files, [.. headline.Distinct().Where(_byMetric.Contains)], _warnings);
    }

    private bool HasMean(string metric) => _byMetric[metric].Any(row => row.Estimate.Count > 0);

    /// <summary>If no sensor dies, <c>lifetime.served</c> is only the length of the run, and not a lifetime.</summary>
    private bool IsDrawnByDefault(string metric) =>
        HasMean(metric) && (metric != "lifetime.served" || HasMean("lifetime.first_death"));

    /// <summary>Numbers read best along x, and names in a legend.</summary>
    private ChartRequest WithDefaultAxes(ChartRequest request)
    {
        Axis[] numeric = [.. VariedAxes.Where(axis => KeyLabels.Numbers(axis) is not null)];
        Axis[] named = [.. VariedAxes.Except(numeric)];
        Axis? x = request.X ?? numeric.Concat(named).Concat(Study.Axes).FirstOrDefault(axis => axis != request.Series);
        Axis? series = request.Series ?? named.Concat(numeric).FirstOrDefault(axis => axis != x);
        return request with { X = x, Series = series };
    }

    /// <summary>Draws one file for each combination of the keys that are neither on x nor in the legend.</summary>
    private void DrawPanels(ChartRequest request)
    {
        Axis[] panelAxes = [.. VariedAxes.Where(axis => axis != request.X && axis != request.Series)];
        Choice[][] panels = [.. Grid.Combinations(panelAxes).Take(MaxPanels + 1)];
        if (panels.Length > MaxPanels)
            _warnings.Add($"Only the first {MaxPanels} panels of {request.Name} are drawn.");

        IEnumerable<Statistic> rows = (request.IsPaired ? _pairedByMetric : _byMetric)[request.Y];
        foreach (var (index, choices) in panels.Take(MaxPanels).Index())
        {
            Statistic[] panelRows = [.. rows.Where(row => choices.All(row.Cell.Choices.Contains))];
            Chart chart = new ChartBuilder(_analysis, request, panelRows).Build(panelAxes.Zip(choices));
            string suffix = panels.Length > 1 ? $"-{(char)('a' + index)}" : "";
            var entry = new ChartEntry($"figures/{request.Name}{suffix}.svg", chart.Title, request.Y);
            _files.Add((entry, SvgChart.Write(chart)));
        }
    }
}
