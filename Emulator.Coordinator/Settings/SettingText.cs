using System.Collections;
using System.Globalization;
using System.Text.Json;

namespace Emulator.Coordinator.Settings;

/// <summary>Formats values as a scenario file writes them, in any culture.</summary>
internal static class SettingText
{
    public static string Of(object value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
            decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
            IEnumerable items and not string => $"[{string.Join(", ", items.Cast<object>().Select(Of))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
