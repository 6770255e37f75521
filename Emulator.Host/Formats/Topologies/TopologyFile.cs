using System.Text.Json;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.Files;
using Emulator.Host.Formats.Cooja;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Movement;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Formats.Topologies.GraphFiles;
using Emulator.Host.Formats.Topologies.LinkLists;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies;

/// <summary>Chooses the reader of a topology file by the file's content.</summary>
internal static partial class TopologyFile
{
    public static TopologyReading Read(InputFile file, TopologySettings settings, RadioSettings radio)
    {
        RadioModel? model = radio.Model;
        if (Workbook.IsZipArchive(file))
            return TopologyTable.ReadWorkbook(file, settings, model);
        string path = file.Path;
        string text = ReadText(file);
        return text switch
        {
            _ when XmlInput.Matches(text) => ReadXml(path, new XmlInput(path, text), settings, model),
            _ when K7Trace.Matches(text) && settings.Format is null => K7Trace.Read(
                path,
                text,
                settings.Channel,
                radio
            ),
            _ when JsonInput.Matches(text) => JsonInput.Read(path, text, root => ReadJson(path, root)),
            _ when GmlFile.Matches(text) => GmlFile.Read(path, text),
            _ when Ns2MovementFile.Matches(text) || (settings.Format is null && BonnMotionFile.Matches(text)) =>
                MovementFile.Read(path, text).ToTopology(),
            _ when OtherGraphFormat().IsMatch(text) => throw SupportedFormats.Refusal(
                path,
                "this looks like a Graphviz, Pajek or Matrix Market file."
            ),
            _ => TopologyTable.Read(new Table(path, text), settings, model),
        };
    }

    private static string ReadText(InputFile file)
    {
        try
        {
            return file.Text();
        }
        catch (InputException) when (file.Bytes is not [0x1F, 0x8B, ..])
        {
            throw SupportedFormats.Refusal(file.Path, "this is not a text file.");
        }
    }

    private static TopologyReading ReadXml(string path, XmlInput xml, TopologySettings settings, RadioModel? model) =>
        xml.Root switch
        {
            "graphml" => GraphMlFile.Read(path, xml),
            "simconf" => CoojaFile.Read(path, xml, settings, model),
            var other => throw SupportedFormats.Refusal(
                path,
                $"this XML begins with {InputException.Quote(other)}, and is neither GraphML nor a Cooja simulation."
            ),
        };

    private static TopologyReading ReadJson(string path, JsonElement root) =>
        GeoJsonFile.Matches(root) ? GeoJsonFile.Read(path, root) : JsonGraphFile.Read(path, root);

    /// <summary>Formats whose lines could pass for the rows of a table.</summary>
    [GeneratedRegex(
        @"\A(?>\s*)(?:(?:strict\s+)?(?:di)?graph\b(?>[^\n{]*\s*)\{|\*(?:vertices|network)\b|%%MatrixMarket)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherGraphFormat();
}
