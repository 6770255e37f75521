using System.Xml.Linq;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;
using static Emulator.Host.Formats.Cooja.CoojaXml;

namespace Emulator.Host.Formats.Cooja;

/// <summary>Reads a Cooja simulation: its motes, its radio medium and its Mobility plugin.</summary>
internal sealed class CoojaFile
{
    private const string ConfigFolder = "[CONFIG_DIR]";

    /// <summary>The methods through which a simulation script changes the network.</summary>
    private static readonly string[] NetworkMethods = ["setCoordinates", "getRadioMedium", "addMote", "removeMote"];

    private readonly string _path;
    private readonly XmlInput _xml;
    private readonly GraphBuilder _graph;
    private readonly List<string> _ignored = [];

    private CoojaFile(string path, XmlInput xml)
    {
        _path = path;
        _xml = xml;
        _graph = new GraphBuilder(path);
    }

    /// <param name="path">The file, beside which the Mobility plugin's file is found.</param>
    /// <param name="xml">Its content.</param>
    /// <param name="topology">The scenario's keys.</param>
    /// <param name="model">The scenario's <c>radio.model</c>, if it has one.</param>
    public static TopologyReading Read(string path, XmlInput xml, TopologySettings topology, RadioModel? model)
    {
        var file = new CoojaFile(path, xml);
        file.ReadMotes();
        MovementReference? movement = file.ReadPlugins();
        var medium = new CoojaMediumReader(path, xml, file._graph, topology, model);
        TopologyReading reading = medium.Read();
        if (movement is not null)
        {
            reading = reading with
            {
                Movement = movement,
                Description = $"{reading.Description} and a Mobility plugin",
            };
        }

        return reading.Ignoring(medium.Ignored.Concat(file._ignored));
    }

    private static XElement? Interface(XElement mote, string ending) =>
        XmlInput
            .Children(mote, "interface_config")
            .FirstOrDefault(config => ClassName(config).EndsWith(ending, StringComparison.Ordinal));

    /// <summary>Motes follow their types or, since 2022, are inside them. Plugins only point at them.</summary>
    private void ReadMotes()
    {
        foreach (var (mote, where) in _xml.Select("simconf/simulation/mote", "simconf/simulation/motetype/mote"))
            ReadMote(mote, where);
        foreach (var (type, where) in _xml.Select("simconf/simulation/motetype"))
        {
            if (ClassName(type) == "DisturberMoteType")
            {
                _graph.Warnings.Add(
                    $"{where}: disturber motes are read as ordinary sensors. To jam, use a `jam` fault."
                );
            }
        }

        foreach (var (field, _) in _xml.Select("simconf/simulation/motedelay", "simconf/simulation/motedelay_us"))
            _ignored.Add(field.Name.LocalName);
    }

    private void ReadMote(XElement mote, string where)
    {
        XElement position = Interface(mote, "Position")
            ?? throw new InputException(where, "this mote has no position.");
        if (string.IsNullOrWhiteSpace(Axis("x")) || string.IsNullOrWhiteSpace(Axis("y")))
            throw new InputException(where, "this mote's position lacks x or y.");
        XElement? identity = Interface(mote, "ID");
        _graph.AddSensor(Child(identity, "id")?.Value.Trim() ?? $"{_graph.SensorCount + 1}", Axis, where);

        // Such as a radio's bitrate or a clock's deviation.
        IEnumerable<XElement> others = XmlInput
            .Children(mote, "interface_config")
            .Where(config => config != position && config != identity);
        _ignored.AddRange([.. others.Elements().Select(field => field.Name.LocalName).Except(_ignored)]);

        string? Axis(string name) =>
            name is "x" or "y" or "z"
                ? (string?)Child(position, "pos")?.Attribute(name) ?? Child(position, name)?.Value
                : null;
    }

    private MovementReference? ReadPlugins()
    {
        MovementReference? movement = null;
        foreach (var (plugin, where) in _xml.Select("simconf/plugin"))
        {
            XElement? config = Child(plugin, "plugin_config");
            string? positions = Child(config, "positions")?.Value.Trim();
            switch (ClassName(plugin))
            {
                case "Mobility" when movement is null && positions is { Length: > 0 }:
                    movement = new MovementReference(BesideSimulation(positions), MovementFormat.Cooja, where);
                    break;
                case "Mobility":
                    string reason = movement is null ? "it names no file" : "only the first is followed";
                    _graph.Warnings.Add($"{where}: this Mobility plugin is ignored, because {reason}.");
                    break;
                case "ScriptRunner":
                    WarnOfScript(config, where);
                    break;
            }
        }

        return movement;
    }

    private void WarnOfScript(XElement? config, string where)
    {
        _ignored.Add("the simulation script");
        string script = Child(config, "script")?.Value ?? "";
        if (Array.Find(NetworkMethods, method => script.Contains(method, StringComparison.Ordinal)) is { } method)
        {
            _graph.Warnings.Add(
                $"{where}: this script calls {method}, but scripts are not run, so it changes nothing."
            );
        }
    }

    private string BesideSimulation(string path) =>
        Path.Combine(
            Path.GetDirectoryName(_path) ?? "",
            path.StartsWith(ConfigFolder, StringComparison.Ordinal) ? path[ConfigFolder.Length..].TrimStart('/') : path
        );
}
