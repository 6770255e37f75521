using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// The propagation model. Given the sensors' positions, it says who hears whom, and with what packet reception ratio
/// (PRR).
/// </summary>
internal sealed class LinkModel
{
    private readonly Scenario _scenario;
    private readonly Deployment _deployment;
    private readonly double[]? _ranges;
    private readonly Shadowing? _shadowing;

    /// <param name="scenario">A resolved scenario.</param>
    /// <param name="deployment">Its sensors.</param>
    /// <param name="attempt">Which of a generator's networks this is.</param>
    public LinkModel(Scenario scenario, Deployment deployment, int attempt = 0)
    {
        _scenario = scenario;
        _deployment = deployment;
        _shadowing = scenario.Radio.Model == RadioModel.LogNormal ? new Shadowing(scenario) : null;
        var rng = new CounterRng(scenario.Seed, $"ranges/{attempt}");
        _ranges = deployment.Ranges
            ?? (
                scenario.Topology.RangeSd > 0 ? [.. Enumerable.Range(0, deployment.Ids.Length).Select(DrawRange)] : null
            );

        // A range that is not positive is drawn again.
        double DrawRange(int sensor) =>
            Enumerable
                .Range(0, int.MaxValue)
                .Select(again =>
                    Math.Round(
                        scenario.Topology.Range!.Value + (scenario.Topology.RangeSd * rng.Normal(sensor, again)),
                        6
                    )
                )
                .First(range => range > 0);
    }

    public bool HasOwnRanges => _ranges is not null;

    /// <summary>A sensor's range in metres, or 0 if links were measured and no range is given.</summary>
    public double Range(int sensor) => _ranges?[sensor] ?? _scenario.Topology.Range ?? 0;

    public LinkTable BuildLinks(Position[]? positions)
    {
        if (positions is null || _deployment.MeasuredLinks is not null)
        {
            return LinkTable.Of(
                _deployment.Ids.Length,
                from link in _deployment.MeasuredLinks
                let prr = ToPrr(link.Probability)
                where prr is not null
                select new Link(link.From, link.To, prr.Value)
            );
        }

        var candidates = new LinkTable(
            UnitDisk.Neighbours(positions, (_ranges?.Max() ?? Range(0)) * (_shadowing?.MaxReach ?? 1)),
            [],
            isSymmetric: true
        );
        if (_shadowing is not null)
        {
            return candidates.Rewrite(
                (from, to, _) =>
                    ToPrr(
                        _shadowing.Probability(
                            from,
                            to,
                            Math.Sqrt(positions[from].SquaredDistanceTo(positions[to])) / Range(from)
                        )
                    ),
                isSymmetric: _ranges is null
            );
        }

        return _ranges is null && _deployment.Success is null
            ? candidates
            : candidates.Rewrite(
                (from, to, _) =>
                    UnitDisk.Reaches(positions[from], positions[to], Range(from))
                        ? ToPrr(
                            _deployment.Success?.Probability(
                                positions[from].SquaredDistanceTo(positions[to]) / (Range(from) * Range(from))
                            )
                                ?? 1
                        )
                        : null
            );
    }

    private int? ToPrr(double probability) =>
        probability >= _scenario.Topology.MinPdr
        && (int)Math.Round(probability * RegionLinks.PrrScale) is > 0 and int prr
            ? prr
            : null;
}
