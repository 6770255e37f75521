using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>Reads the numbers of one table, which may use decimal points or decimal commas but not both.</summary>
internal sealed partial class TableNumbers(string path)
{
    private (int Line, string Cell)? _firstPoint;
    private (int Line, string Cell)? _firstComma;
    private bool _commasAreDecimal;

    public bool HasDecimalCommas => _firstComma is not null;

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    public double Read(string cell, string column, int line)
    {
        double value = Parse(cell)
            ?? throw new InputException(
                $"{path}:{line}",
                cell.Length == 0
                    ? $"{column} is missing."
                    : $"{column} is {InputException.Quote(cell)}, which is not a "
                        + $"number.{(HasGroups().IsMatch(cell) ? " Write no mark for thousands." : "")}"
            );
        if (cell.Contains('.', StringComparison.Ordinal))
            _firstPoint ??= (line, cell);
        if (cell.Contains(',', StringComparison.Ordinal))
        {
            _firstComma ??= (line, cell);
            _commasAreDecimal = _commasAreDecimal || !Thousands().IsMatch(cell);
        }

        return value;
    }

    /// <summary>Only the whole table can show what its commas mean.</summary>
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
                $"the comma in \"{cell}\" could mark decimals or thousands. Write a decimal point, "
                    + "or no mark for thousands."
            );
        }
    }

    public static double? Parse(string cell) =>
        double.TryParse(
            cell.Replace(',', '.').Replace('\u2212', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        ) && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex(@"[0-9][,.'\s][0-9]{3}(?:[,.]|$)")]
    private static partial Regex HasGroups();

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
