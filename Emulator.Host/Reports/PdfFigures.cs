using Emulator.Host.Files;
using Emulator.Host.Reports.Charts;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Reports;

/// <summary>Draws a sweep's charts again as PDF files, from the data in their SVG files.</summary>
internal static class PdfFigures
{
    /// <summary>Writes a PDF file beside an SVG file, and returns its path.</summary>
    public static string Write(string svgPath, List<string> warnings)
    {
        const string NoData =
            "this file holds no chart data, so it cannot be drawn as PDF. It was edited, or drawn by an older wsnemu. "
            + "Run the sweep again, or convert the file with another tool.";
        Chart chart = SvgChart.Read(InputFile.Read(svgPath).Bytes) ?? throw new InputException(svgPath, NoData);
        string path = Path.ChangeExtension(svgPath, ".pdf");
        OutputFile.Replace(path, file => PdfChart.Write(chart, file));
        if (!PdfChart.CanShowAllText(chart))
            warnings.Add($"{path} has question marks in place of characters outside Latin-1.");
        return path;
    }
}
