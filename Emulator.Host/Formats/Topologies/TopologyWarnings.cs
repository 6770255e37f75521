using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Host.Formats.Topologies;

/// <summary>Signs that a file was misunderstood, which show only once the scenario has made a network of it.</summary>
internal static class TopologyWarnings
{
    /// <summary>The mean difference in delivery ratio from which a model no longer describes a file's links.</summary>
    private const double MaxMeanError = 0.1;

    /// <summary>Warns if <c>topology.min_pdr</c> removes more than half of the links that a file describes.</summary>
    public static string? OfWeakLinks(string path, Scenario scenario, Network network)
    {
        if (!network.Deployment.HasLossyRadio || scenario.Radio.HasNoise)
            return null;
        Scenario unfiltered = scenario with { Topology = scenario.Topology with { MinPdr = 0 } };
        long all = new LinkModel(unfiltered, network.Deployment).Build(network.Deployment.Positions).Links.Pairs;
        long removed = all - network.Links.Pairs;
        if (removed * 2 <= all)
            return null;
        bool mayBeMisscaled = network.Deployment.MeasuredLinks?.All(link => link.Probability <= 0.01) == true;
        return $"{path}: {removed:N0} of the {all:N0} links deliver less than topology.min_pdr, "
            + $"which is {SettingText.Of(scenario.Topology.MinPdr)}, and are left out. "
            + "To keep them, --set topology.min_pdr=0."
            + (mayBeMisscaled ? " None delivers over 1%: are the values fractions under a heading in percent?" : "");
    }

    /// <summary>Warns of a noise floor that has no effect, or that does not fit the file's own probabilities.</summary>
    public static IEnumerable<string> OfSignals(string path, Scenario scenario, Network network)
    {
        if (network.Deployment is not { Gains: not null, MeasuredLinks: { } measured } deployment)
            yield break;
        if (scenario.Radio.NoiseDbm != RadioSettings.DefaultNoiseDbm && deployment.NoiseDbm?.Contains(null) == false)
            yield return $"{path}: every sensor has its own noise floor here, so radio.noise_dbm has no effect.";
        if (measured.Count == 0 || scenario.Radio.TxPowerDbm != (deployment.TxPowerDbm ?? 0))
            yield break;

        Scenario steady = scenario with
        {
            Topology = scenario.Topology with { MinPdr = 0 },
            Radio = scenario.Radio with { FadingDb = 0 },
        };
        var links = new LinkModel(steady, deployment with { Trace = null }).Build(deployment.Positions).Links;
        if (
            measured.Average(link => Math.Abs(Modelled(link.From, link.To) - link.Probability))
            is > MaxMeanError
                and var error
        )
        {
            yield return $"{path}: under radio.model: sinr these links deliver "
                + $"{measured.Average(link => Modelled(link.From, link.To)):0.00} on average, where the file measured "
                + $"{measured.Average(link => link.Probability):0.00}, and a link is off by {error:0.00} on average. "
                + "Set radio.noise_dbm to about the signal strength at which these radios lose half of their frames. "
                + "To run on the measured ratios, --set radio.model=links.";
        }

        double Modelled(int from, int to) =>
            links.Listeners(from).BinarySearch(to) is >= 0 and int index
                ? (double)links.Prr(from, index) / RegionLinks.PrrScale
                : 0;
    }

    /// <summary>
    /// Warns if coordinates that were taken as metres seem to be degrees, or in some other large unit.
    /// </summary>
    public static string? OfUnits(string path, Network network)
    {
        if (network.Deployment.Positions is not { } positions)
            return null;
        double spread = Math.Sqrt(positions.Max(position => position.SquaredDistanceTo(positions[0])));
        double groundSpread = positions.Max(position =>
            double.Hypot(position.X - positions[0].X, position.Y - positions[0].Y)
        );
        double tinySpread = network.Deployment.MeasuredLinks is null ? network.Model.Range(0) / 20 : 0;

        // A site in degrees is less than one unit wide and far from the origin, unlike a network in the unit square.
        bool isLikeSite =
            groundSpread < 1 && double.Hypot(positions[0].X, positions[0].Y) > Math.Max(1.5, 10 * groundSpread);
        if (groundSpread > 0 && (isLikeSite || groundSpread < tinySpread) && CouldBeDegrees(positions))
        {
            return $"{path}: the coordinates look like degrees, but are read as metres, which puts all sensors within "
                + $"{groundSpread:G2} m of the first. Are the positions in metres? "
                + "If they are degrees, name them lon and lat in place of x and y, or save the file as GeoJSON.";
        }

        return spread > 0 && spread < tinySpread
            ? $"{path}: all sensors lie within {spread:G2} m of the first, a small part of the range. "
                + "Are the positions in metres?"
            : null;
    }

    private static bool CouldBeDegrees(Position[] positions)
    {
        double maxX = positions.Max(position => Math.Abs(position.X));
        double maxY = positions.Max(position => Math.Abs(position.Y));
        bool hasFractions = positions.Any(position => !double.IsInteger(position.X) || !double.IsInteger(position.Y));
        return hasFractions && Math.Min(maxX, maxY) <= 90 && Math.Max(maxX, maxY) <= 180;
    }
}
