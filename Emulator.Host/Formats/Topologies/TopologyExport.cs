using System.Xml;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Host.Files;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Host.Formats.Topologies;

/// <summary>Writes a network for other tools, in the format that the file's extension names.</summary>
internal static class TopologyExport
{
    private const string GraphMl = "http://graphml.graphdrawing.org/xmlns";

    public static void Write(Network network, string path)
    {
        Action<Network, TextWriter> write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => WriteCsv,
            ".graphml" => WriteGraphMl,
            _ => throw new InputException($"--export {path}", "the name must end in .csv or .graphml."),
        };
        if (
            write == WriteCsv
            && (
                network.Deployment.HasLossyMedium
                || network.Deployment is { MeasuredLinks: not null, Batteries: not null }
            )
        )
        {
            throw new InputException($"--export {path}", "a table cannot hold all of this network. Use .graphml.");
        }

        using StreamWriter file = OutputFile.CreateNamed(path);
        write(network, file);
    }

    private static void WriteCsv(Network network, TextWriter file)
    {
        Deployment atStart = network.Deployment.At(SimTime.Zero);
        if (atStart.Gains is not null)
        {
            WriteGains(atStart, file);
            return;
        }

        var (ids, positions, batteries) = network.Deployment;
        if (positions is null || network.Deployment.MeasuredLinks is not null)
        {
            bool isLossy = network.NeedsProbabilities;
            file.WriteLine(isLossy ? "sender,receiver,probability" : "sender,receiver");

            // A link of a sensor to itself is no link, and keeps every sensor in the file and in its place.
            foreach (string id in ids.Select(CsvText.Escape))
                file.WriteLine(isLossy ? $"{id},{id},0" : $"{id},{id}");
            foreach (var (from, to, probability) in atStart.MeasuredLinks!)
            {
                file.WriteLine(
                    $"{CsvText.Escape(ids[from])},{CsvText.Escape(ids[to])}{(isLossy ? $",{probability}" : "")}"
                );
            }

            return;
        }

        bool hasRanges = network.Model.HasOwnRanges;
        file.WriteLine($"id,x,y,z{(batteries is null ? "" : ",energy")}{(hasRanges ? ",range" : "")}");
        for (int sensor = 0; sensor < ids.Length; sensor++)
        {
            var (x, y, z) = positions[sensor];
            string energy = batteries is null ? "" : $",{batteries[sensor]}";
            string range = hasRanges ? $",{network.Model.Range(sensor)}" : "";
            file.WriteLine($"{CsvText.Escape(ids[sensor])},{x},{y},{z}{energy}{range}");
        }
    }

    /// <summary>A row from a sensor to itself keeps it in its place, and holds its noise floor.</summary>
    private static void WriteGains(Deployment deployment, TextWriter file)
    {
        string[] ids = Array.ConvertAll(deployment.Ids, CsvText.Escape);
        bool hasNoise = deployment.NoiseDbm is not null;
        bool hasPower = deployment.TxPowerDbm is not null;
        file.WriteLine($"sender,receiver,gain_db{(hasNoise ? ",noise_dbm" : "")}{(hasPower ? ",tx_power_dbm" : "")}");
        foreach (var (sensor, id) in ids.Index())
            WriteRow(id, id, gainDb: null, deployment.NoiseDbm?[sensor]);
        foreach (var (from, to, gainDb) in deployment.Gains!)
            WriteRow(ids[from], ids[to], gainDb, noiseDbm: null);

        void WriteRow(string from, string to, double? gainDb, double? noiseDbm) =>
            file.WriteLine(
                $"{from},{to},{gainDb}{(hasNoise ? $",{noiseDbm}" : "")}{(hasPower ? $",{deployment.TxPowerDbm}" : "")}"
            );
    }

    private static void WriteGraphMl(Network network, TextWriter file)
    {
        using var xml = XmlWriter.Create(file, new XmlWriterSettings { Indent = true, NewLineChars = "\n" });
        xml.WriteStartElement("graphml", GraphMl);
        foreach (
            var (key, owner) in (ReadOnlySpan<(string, string)>)
                [("x", "node"), ("y", "node"), ("z", "node"), ("energy", "node"), ("probability", "edge")]
        )
        {
            Open("key", ("id", key), ("for", owner), ("attr.name", key), ("attr.type", "double"));
            xml.WriteEndElement();
        }

        LinkTable links = network.Links;
        bool isLossy = links.HasLossyLinks || network.Deployment.HasLossyRadio;
        bool isDirected = isLossy || links.OneWayPairs > 0;
        Open("graph", ("edgedefault", isDirected ? "directed" : "undirected"));
        for (int sensor = 0; sensor < network.Count; sensor++)
        {
            Open("node", ("id", network.Id(sensor)));
            (string, double)[] place = network.Deployment.Positions?[sensor] is var (x, y, z)
                ? [("x", x), ("y", y), ("z", z)]
                : [];
            CloseWith(
                network.Deployment.Batteries is { } batteries
                    ? [.. place, ("energy", (double)batteries[sensor])]
                    : place
            );
        }

        for (int sensor = 0; sensor < network.Count; sensor++)
        {
            ReadOnlySpan<int> listeners = links.Listeners(sensor);
            for (int i = 0; i < listeners.Length; i++)
            {
                if (!isDirected && listeners[i] < sensor)
                    continue;
                Open("edge", ("source", network.Id(sensor)), ("target", network.Id(listeners[i])));
                CloseWith(isLossy ? [("probability", (double)links.Prr(sensor, i) / RegionLinks.PrrScale)] : []);
            }
        }

        xml.WriteEndDocument();

        void CloseWith(ReadOnlySpan<(string Key, double Value)> data)
        {
            foreach (var (key, value) in data)
            {
                Open("data", ("key", key));
                xml.WriteString(SettingText.Of(value));
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }

        void Open(string element, params ReadOnlySpan<(string Name, string Value)> attributes)
        {
            xml.WriteStartElement(element, GraphMl);
            foreach (var (name, value) in attributes)
                xml.WriteAttributeString(name, value);
        }
    }
}
