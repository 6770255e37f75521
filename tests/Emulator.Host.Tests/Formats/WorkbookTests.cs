using System.IO.Compression;
using System.Text;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

public class WorkbookTests : TopologyWorkspace
{
    private const string Namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Notes = Sheet([Text("Measured in May")]);

    private static readonly string Motes = Sheet(
        [Text("Site plan")],
        [],
        [Text("id"), Text("X\n(m)"), Text("y"), Text("note")],
        [Number("7", Style.ZeroPadded), Number("1.25"), Number("2"), Text("\"roof")],
        [Text("b"), Text("4.25"), Number("6")]
    );

    private static readonly string Measurements = Sheet(
        [Text("src"), Text("dst"), Text("PDR (%)")],
        [Text("007"), Text("b"), Number("0.5", Style.Percent)],
        [Text("b"), Text("007"), Number("25")]
    );

    private enum Style
    {
        General,
        Percent,
        ZeroPadded,
    }

    [Fact]
    public void The_first_sheet_with_a_header_is_read_and_the_others_are_named()
    {
        LoadedScenario loaded = Load(Workbook(Notes, Motes, Measurements), "topology.range=5");

        Assert.Equal("007>b b>007", Links(loaded.Network));
        Assert.Equal([new(1.25, 2), new Position(4.25, 6)], loaded.Network.Deployment.Positions!);
        Assert.EndsWith("only the sheet \"S2\" is read. Ignored: \"S1\" and \"S3\".", Assert.Single(loaded.Warnings()));
    }

    [Fact]
    public void One_workbook_may_hold_both_links_and_positions()
    {
        LoadedScenario loaded = Load(Workbook(Motes, Measurements), $"topology.positions={PathOf("in")}");

        Assert.Equal(("007>b:0.5 b>007:0.25", 5), (Links(loaded.Network), FirstDistance(loaded)));
    }

    [Fact]
    public void A_bad_workbook_is_refused_with_the_row()
    {
        AssertRefused(Workbook(Sheet([Text("x"), Text("y")], [], [Number("1"), Text("far")])), "in:3: y is \"far\"");
        AssertRefused(Workbook(Sheet()), "holds no sensors");
        AssertRefused(Workbook(Motes)[..^40], "damaged or cut short");
        AssertRefused(
            Zip(("content.xml", "<a/>")),
            "not an .xlsx workbook. Unpack it, or save it as CSV. wsnemu reads"
        );
    }

    [Fact]
    public void A_damaged_workbook_gives_a_network_or_one_message()
    {
        Mutations.AssertNeverCrash(Workbook(Measurements), bytes => Load(bytes));
        Mutations.AssertNeverCrash(Encoding.UTF8.GetBytes(Measurements), sheet =>
            Load(Workbook(Encoding.UTF8.GetString(sheet)))
        );
    }

    private static string Text(string text) => $"t=\"inlineStr\"><is><t>{text}</t></is>";

    private static string Number(string value, Style style = Style.General) => $"s=\"{(int)style}\"><v>{value}</v>";

    /// <summary>As in Excel's own files, an empty row has no element.</summary>
    private static string Sheet(params string[][] rows)
    {
        var xml = new StringBuilder();
        foreach (var (index, cells) in rows.Index().Where(row => row.Item.Length > 0))
        {
            string content = string.Concat(
                cells.Select((cell, column) => $"<c r=\"{(char)('A' + column)}{index + 1}\" {cell}</c>")
            );
            xml.Append("<row r=\"").Append(index + 1).Append("\">").Append(content).Append("</row>");
        }

        return $"<worksheet xmlns=\"{Namespace}\"><sheetData>{xml}</sheetData></worksheet>";
    }

    private static byte[] Workbook(params string[] sheets)
    {
        int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
        string list = string.Concat(numbers.Select(n => $"<sheet name=\"S{n}\" sheetId=\"{n}\" r:id=\"r{n}\"/>"));
        string targets = string.Concat(
            numbers.Select(n =>
                $"<Relationship Id=\"r{n}\" Type=\"{Relationships}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>"
            )
        );
        const string Styles = $"""
            <styleSheet xmlns="{Namespace}"><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/></cellXfs></styleSheet>
            """;
        return Zip([
            (
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Namespace}\" xmlns:r=\"{Relationships}\"><sheets>{list}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + $"{targets}</Relationships>"
            ),
            ("xl/styles.xml", Styles),
            .. numbers.Select(n => ($"xl/worksheets/sheet{n}.xml", sheets[n - 1])),
        ]);
    }

    private static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }
}
