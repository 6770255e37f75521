using System.Globalization;
using System.IO.Compression;
using System.Text;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;
using ExcelDataReader;

namespace Emulator.Host.Formats.Tables;

/// <summary>Reads the sheets of an .xlsx workbook as tables, in which line numbers are row numbers.</summary>
internal static class Workbook
{
    private const long MaxUnzippedBytes = 512L << 20;
    private const long MaxCells = 100_000_000;

    // ExcelDataReader asks for Windows-1252 even when it has no use for it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsZipArchive(InputFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The sheets that are not empty, with hidden ones last. Null if the archive is not a workbook.</summary>
    public static List<(string Name, Table Table)>? Read(InputFile file)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(file.Bytes));
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
                return null;
            if (archive.Entries.Sum(entry => entry.Length) > MaxUnzippedBytes)
            {
                throw new InputException(
                    file.Path,
                    $"the file, unzipped, is larger than {MaxUnzippedBytes >> 20} MiB, the most that wsnemu reads."
                );
            }

            return ReadSheets(file);
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // The library has no one exception for a bad file.
            throw new InputException(file.Path, "this workbook or zip archive is damaged or cut short.");
        }
    }

    private static List<(string Name, Table Table)> ReadSheets(InputFile file)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
        var sheets = new List<(string Name, Table Table, bool IsHidden)>();
        do
        {
            string name = InputException.Quote(reader.Name ?? "");
            if ((long)reader.RowCount * Math.Max(reader.FieldCount, 1) > MaxCells)
            {
                throw new InputException(
                    file.Path,
                    $"the sheet {name} spans more than {MaxCells:N0} cells, the most that wsnemu reads."
                );
            }

            var text = new StringBuilder();
            while (reader.Read())
            {
                text.AppendJoin('\t', Enumerable.Range(0, reader.FieldCount).Select(column => CellText(reader, column)))
                    .Append('\n');
            }

            sheets.Add(
                (
                    name,
                    new Table(file.Path, text.ToString(), [('\t', $"in the sheet {name}")]),
                    reader.VisibleState != "visible"
                )
            );
        } while (reader.NextResult());

        return
        [
            .. sheets
                .Where(sheet => !sheet.Table.IsEmpty)
                .OrderBy(sheet => sheet.IsHidden)
                .Select(sheet => (sheet.Name, sheet.Table)),
        ];
    }

    private static string CellText(IExcelDataReader reader, int column)
    {
        object? value = reader.GetValue(column);
        if (value is double number)
            return NumberText(number, reader.GetNumberFormatString(column) ?? "");
        string text = Convert.ToString(value, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ").Replace('\t', ' ')
            ?? "";
        return text.Contains('"', StringComparison.Ordinal) ? CsvText.Quote(text) : text;
    }

    /// <summary>
    /// Keeps every digit, and the two formats that change the meaning: 0.93 shown as 93%, and 7 as 007.
    /// </summary>
    private static string NumberText(double number, string format)
    {
        // A percent sign in quotes or after a backslash is only a label.
        if (
            format.EndsWith("0%", StringComparison.Ordinal)
            || format.EndsWith(" %", StringComparison.Ordinal)
            || format.EndsWith("#%", StringComparison.Ordinal)
        )
        {
            return string.Create(CultureInfo.InvariantCulture, $"{number * 100:G15}%");
        }

        bool isZeroPadded = format.Length > 1 && format.All(digit => digit == '0') && double.IsInteger(number);
        return number.ToString(isZeroPadded ? format : "R", CultureInfo.InvariantCulture);
    }
}
