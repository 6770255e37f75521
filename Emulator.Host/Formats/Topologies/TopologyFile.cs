using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Files;
using Emulator.Host.Formats.Cooja;
using Emulator.Host.Formats.Movement;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Formats.Topologies.GraphFiles;
using Emulator.Host.Formats.Topologies.LinkLists;
using Emulator.Host.Formats.Topologies.PositionTables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies;

/// <summary>A file's sensors, how the file was understood, and what was passed over in it.</summary>
internal sealed record TopologyReading(Deployment Deployment, string Description, IReadOnlyList<string> Warnings);

/// <summary>
/// Chooses the reader of a topology file by its content. Only a plain table can leave the choice open.
/// </summary>
internal static class TopologyFile
{
    public static TopologyReading Read(InputFile file, TopologySettings settings)
    {
        string path = file.Path;
        string text = file.Text();
        return settings.Format switch
        {
            not null => ReadTable(new Table(path, text), settings),
            _ when IsXml(text) => ReadXml(path, new XmlInput(path, text)),
            _ when K7Trace.Matches(text) => K7Trace.Read(path, text),
            _ when JsonGraphFile.Matches(text) => JsonGraphFile.Read(path, text),
            _ when Ns2MovementFile.Matches(text) => new Ns2MovementFile(path, text).AsTopology(),
            _ => ReadTable(new Table(path, text), settings),
        };
    }

    private static TopologyReading ReadTable(Table table, TopologySettings settings)
    {
        if (settings.Format == TopologyFormat.Positions)
            return PositionTable.Read(table, isKnownToBePositions: true);
        if (settings.Format is null && PositionTable.FindHeader(table) is var (_, header))
        {
            return !LinkColumns.IsHeader(header) || PositionColumns.NamesAnId(header)
                ? PositionTable.Read(table, isKnownToBePositions: true)
                : throw new InputException(
                    $"{table.Path}:{header.Line}",
                    "this header names both positions and the ends of links. "
                        + "Use --set topology.format=positions or =edges."
                );
        }

        // Positions would need a range, and links take none.
        var links = LinkLayout.Detect(table);
        return
            settings.Format == TopologyFormat.Edges
            || links.Header is not null
            || (settings.Range is null && links.RowsAreLinks())
            ? LinkList.Read(table, links)
            : PositionTable.Read(table, isKnownToBePositions: false);
    }

    /// <summary>A table's first id may begin with a bracket too.</summary>
    private static bool IsXml(string text) =>
        text.AsSpan().TrimStart() is var start
        && (start is ['<', '?' or '!', ..] || start.StartsWith("<graphml") || start.StartsWith("<simconf"));

    private static TopologyReading ReadXml(string path, XmlInput xml) =>
        xml.Root switch
        {
            "graphml" => GraphMlFile.Read(path, xml),
            "simconf" => CoojaFile.Read(path, xml),
            var other => throw new InputException(
                path,
                $"this XML begins with {InputException.Quote(other)}, and is neither GraphML nor a Cooja simulation."
            ),
        };
}
