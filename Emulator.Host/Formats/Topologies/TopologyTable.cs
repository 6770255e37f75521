using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Files;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Formats.Topologies.LinkLists;
using Emulator.Host.Formats.Topologies.PositionTables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies;

/// <summary>Decides whether a table holds positions or links, and which sheet of a workbook to read.</summary>
internal static class TopologyTable
{
    public static TopologyReading Read(Table table, TopologySettings settings, RadioModel? model)
    {
        if (table.IsEmpty)
            throw new InputException(table.Path, "the file holds no sensors.");
        if (settings.Format != TopologyFormat.Positions && TossimFile.Matches(table))
            return TossimFile.Read(table);
        TossimFile.RefuseNoiseTrace(table);
        TopologyFormat? format = settings.Format ?? FormatByHeader(table);
        if (format == TopologyFormat.Positions)
            return PositionTable.Read(table, isKnownToBePositions: true);

        // Positions need a range, and links take none.
        var layout = LinkLayout.Detect(table);
        bool isLinks =
            format == TopologyFormat.Edges
            || settings.Positions is not null
            || (settings.Range is null && layout.RowsAreLinks());
        return isLinks ? LinkList.Read(table, layout, model) : PositionTable.Read(table, isKnownToBePositions: false);
    }

    /// <summary>Reads the first sheet with a header of the kind that is wanted, or else the first sheet.</summary>
    public static TopologyReading ReadWorkbook(InputFile file, TopologySettings settings, RadioModel? model)
    {
        List<(string Name, Table Table)> sheets = Workbook.Read(file)
            ?? throw SupportedFormats.Refusal(
                file.Path,
                "this is a zip archive, but not an .xlsx workbook. Unpack it, or save it as CSV."
            );
        if (sheets.Count == 0)
            throw new InputException(file.Path, "the file holds no sensors.");
        TopologyFormat? wanted = settings.Format ?? (settings.Positions is null ? null : TopologyFormat.Edges);
        int chosen =
            sheets.Count == 1
                ? 0
                : Math.Max(
                    0,
                    sheets.FindIndex(sheet => FormatByHeader(sheet.Table) is { } format && format == (wanted ?? format))
                );
        TopologyReading reading = Read(sheets[chosen].Table, settings, model);
        string[] others = [.. sheets.Where((_, index) => index != chosen).Select(sheet => sheet.Name)];

        // With `topology.positions` two sheets of one workbook may be in use, so only the description names the others.
        if (others.Length == 0 || wanted is not null)
            return reading.Ignoring(others, "other sheets");
        string warning = $"{file.Path}: only the sheet {sheets[chosen].Name} is read. Ignored: {NameList.Of(others)}.";
        return reading with { Warnings = [.. reading.Warnings, warning] };
    }

    /// <summary>Null if the table has no header that wsnemu knows.</summary>
    private static TopologyFormat? FormatByHeader(Table table)
    {
        if (PositionHeader.FindStandard(table) is var (_, header))
        {
            if (LinkColumns.IsHeader(header) && !PositionHeader.NamesAnId(header))
            {
                throw new InputException(
                    $"{table.Path}:{header.Line}",
                    "this header names both positions and the ends of links. "
                        + "Use --set topology.format=positions or =edges."
                );
            }

            return TopologyFormat.Positions;
        }

        // Links come before looser names for positions, because a list of links may have columns such as src_x.
        if (LinkColumns.FindHeader(table) is not null)
            return TopologyFormat.Edges;
        return PositionHeader.Find(table) is null ? null : TopologyFormat.Positions;
    }
}
