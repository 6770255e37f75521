using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>Reads the numbers of one table, which may use decimal points or decimal commas but not both.</summary>
internal sealed partial class TableNumbers(string path)
{
    /// <summary>How spreadsheets, R, pandas, databases and people write "no value".</summary>
    private static readonly HashSet<string> MissingValues = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "\\N", "-", "?"],
        StringComparer.OrdinalIgnoreCase
    );

    private (int Line, string Cell)? _firstPoint;
    private (int Line, string Cell)? _firstComma;
    private bool _commasAreDecimal;

    public bool HasDecimalCommas => _firstComma is not null;

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    public static bool IsMissing(string cell) => MissingValues.Contains(cell.Trim());

    /// <summary>A finite number with a decimal point or comma, or null.</summary>
    public static double? Parse(string cell)
    {
        string plain = cell.Replace(',', '.').Replace('\u2212', '-');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    public double Read(string cell, string column, int line)
    {
        if (cell.Length == 0)
            throw new InputException($"{path}:{line}", $"{column} is missing.");
        if (Parse(cell) is not { } value)
        {
            string cure = HasThousandsMark().IsMatch(cell) ? " Write no mark for thousands." : "";
            throw new InputException(
                $"{path}:{line}",
                $"{column} is {InputException.Quote(cell)}, which is not a number.{cure}"
            );
        }

        if (cell.Contains('.', StringComparison.Ordinal))
            _firstPoint ??= (line, cell);
        if (cell.Contains(',', StringComparison.Ordinal))
        {
            _firstComma ??= (line, cell);
            _commasAreDecimal = _commasAreDecimal || !CouldBeThousands().IsMatch(cell);
        }

        return value;
    }

    /// <summary>Refuses commas that are ambiguous. Call it last, since any row may show what they mean.</summary>
    public void CheckCommas()
    {
        if (_firstComma is not var (line, cell))
            return;
        if (_firstPoint is var (pointLine, point))
        {
            throw new InputException(
                $"{path}:{line}",
                $"\"{cell}\" has a comma, but \"{point}\" on line {pointLine} has a point. "
                    + "Use one decimal mark, and none for thousands."
            );
        }

        if (!_commasAreDecimal)
        {
            throw new InputException(
                $"{path}:{line}",
                $"the comma in \"{cell}\" could mark decimals or thousands. "
                    + "Write a decimal point, or no mark for thousands."
            );
        }
    }

    [GeneratedRegex(@"[0-9][,.'\s][0-9]{3}(?:[,.]|$)")]
    private static partial Regex HasThousandsMark();

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex CouldBeThousands();
}
