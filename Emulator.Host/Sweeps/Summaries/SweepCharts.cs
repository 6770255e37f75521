namespace Emulator.Host.Sweeps.Summaries;

/// <summary>The charts of one study, ready to be saved.</summary>
/// <param name="Files">Each chart's entry in <c>sweep.json</c>, and the content of its file.</param>
/// <param name="Headline">The metrics that the study is about.</param>
/// <param name="Warnings">Why any chart that was asked for is not drawn.</param>
internal sealed record SweepCharts(
    IReadOnlyList<(ChartEntry Entry, string Svg)> Files,
    IReadOnlyList<string> Headline,
    IReadOnlyList<string> Warnings
);
