using System.Xml.Linq;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Cooja;

/// <summary>Reads a Cooja simulation, with its motes after their types or, since 2022, inside them.</summary>
internal static class CoojaFile
{
    public static TopologyReading Read(string path, XmlInput xml)
    {
        // Plugins have <mote> elements too, which only point at these.
        var graph = new GraphBuilder(path);
        foreach (var (mote, at) in xml.Select("simconf/simulation/mote", "simconf/simulation/motetype/mote"))
        {
            XElement place = Interface(mote, "Position") ?? throw new InputException(at, "this mote has no position.");
            XElement? compact = Child(place, "pos");
            string? Axis(string name) =>
                name is "x" or "y" or "z" ? (string?)compact?.Attribute(name) ?? Child(place, name)?.Value : null;
            if (string.IsNullOrWhiteSpace(Axis("x")) || string.IsNullOrWhiteSpace(Axis("y")))
                throw new InputException(at, "this mote's position lacks x or y.");
            graph.AddSensor(Child(Interface(mote, "ID"), "id")?.Value.Trim() ?? $"{graph.SensorCount + 1}", Axis, at);
        }

        var (medium, where) = xml.Select("simconf/simulation/radiomedium").FirstOrDefault();
        string name = ClassName(medium).Split('.')[^1];
        foreach (var (edge, at) in xml.Select("simconf/simulation/radiomedium/edge"))
        {
            // The first versions name the receiver directly.
            XElement? destination = Child(edge, "dest");
            string? ratio = (Child(destination, "ratio") ?? Child(edge, "ratio"))?.Value;
            graph.AddLink(
                graph.IndexOf(Child(edge, "source")?.Value.Trim(), at),
                graph.IndexOf((Child(destination, "radio") ?? destination)?.Value.Trim(), at),
                ratio is null ? null : GraphBuilder.Number(ratio, "ratio", at),
                bothWays: false,
                at
            );
        }

        TopologyReading reading = graph.Build($"a Cooja simulation on {(name.Length == 0 ? "no radio medium" : name)}");
        if (!name.StartsWith("UDGM", StringComparison.Ordinal))
        {
            if (reading.Deployment.MeasuredLinks is null)
            {
                graph.Warnings.Add(
                    $"{path}: only the motes' positions are read, because wsnemu does not have this file's "
                        + "radio medium."
                );
            }

            return reading;
        }

        double? range = Setting("transmitting_range");
        if (range is <= 0 or > TopologySettings.MaxDistance)
        {
            throw new InputException(
                where,
                $"transmitting_range is {range}, and must be above 0 and at most {TopologySettings.MaxDistance:N0}."
            );
        }

        var success = new SuccessRatios(
            GraphBuilder.Probability(Setting("success_ratio_tx") ?? 1, where),
            GraphBuilder.Probability(Setting("success_ratio_rx") ?? 1, where)
        );
        bool isPerfect = success is { Transmit: 1, ReceiveAtRange: 1 };
        return reading with
        {
            Deployment = reading.Deployment with { Range = range, Success = isPerfect ? null : success },
            Description =
                reading.Description + (isPerfect ? "" : " and success ratios") + "; ignored: interference_range",
        };

        double? Setting(string key) =>
            Child(medium, key) is { } element ? GraphBuilder.Number(element.Value, key, where) : null;
    }

    private static XElement? Child(XElement? element, string name) => XmlInput.Children(element, name).FirstOrDefault();

    /// <summary>Cooja names a Java class in the text before an element's children.</summary>
    private static string ClassName(XElement? element) =>
        element?.Nodes().OfType<XText>().FirstOrDefault()?.Value.Trim() ?? "";

    private static XElement? Interface(XElement mote, string ending) =>
        XmlInput
            .Children(mote, "interface_config")
            .FirstOrDefault(config => ClassName(config).EndsWith(ending, StringComparison.Ordinal));
}
