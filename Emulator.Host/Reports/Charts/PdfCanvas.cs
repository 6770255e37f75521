using OxyPlot;

namespace Emulator.Host.Reports.Charts;

/// <summary>
/// OxyPlot's PDF writer, with text at the same size as in SVG. It also measures the text of SVG charts. Its font
/// metrics are built in, so a chart does not depend on the fonts of the machine that draws it.
/// </summary>
internal sealed class PdfCanvas(double width, double height) : PdfRenderContext(width, height, OxyColors.White)
{
    /// <summary>OxyPlot converts font sizes from pixels to points, but no other length. This undoes it.</summary>
    private const double PixelsPerPoint = 96.0 / 72;

    /// <summary>The metrics cover only Latin-1, so any other character counts as the widest one, which is @.</summary>
    public override OxySize MeasureText(string? text, string fontFamily, double fontSize, double fontWeight) =>
        base.MeasureText(ToLatin1(text, '@'), fontFamily, fontSize * PixelsPerPoint, fontWeight);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        double size = fontSize * PixelsPerPoint;
        base.DrawText(p, ToLatin1(text, '?'), fill, fontFamily, size, fontWeight, rotate, halign, valign, null);
    }

    /// <summary>OxyPlot would write only the low byte of any other character, which is a different character.</summary>
    private static string ToLatin1(string? text, char replacement) =>
        string.Concat(
            (text ?? "")
                .Replace(ChartText.WordJoiner, "", StringComparison.Ordinal)
                .Select(character => character > 0xFF ? replacement : character)
        );
}
