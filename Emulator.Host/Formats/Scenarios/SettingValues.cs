using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Turns the text of a value into the type that its key has.</summary>
internal static partial class SettingValues
{
    public const string DurationPattern = @"^(-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?) ?(us|ms|s|min|h|d)$";

    /// <summary>The value, or null if the text is not one.</summary>
    public static object? Parse(Type type, string text)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(RelayChoice))
            return new RelayChoice(text, null);
        if (type == typeof(Origins))
            return Origins.OfWord(text);
        if (type == typeof(bool))
            return bool.TryParse(text, out bool flag) ? flag : null;
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().FirstOrDefault(choice => SettingText.Of(choice) == text);
        if (type == typeof(SimTime))
            return ParseDuration(text);
        if (type == typeof(double))
        {
            return
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real)
                && double.IsFinite(real)
                ? real
                : null;
        }

        if (ParseDecimal(text) is not { } number)
            return null;
        if (type == typeof(int))
            return decimal.IsInteger(number) && number is >= int.MinValue and <= int.MaxValue ? (int)number : null;
        if (type == typeof(long))
            return decimal.IsInteger(number) && number is >= long.MinValue and <= long.MaxValue ? (long)number : null;
        return type == typeof(decimal) ? number : null;
    }

    /// <summary>What a key takes, worded to follow "must be".</summary>
    public static string Expected(Type type) =>
        type switch
        {
            _ when type == typeof(ProtocolSettings) => "a section such as {name: flooding}",
            _ when type == typeof(Targets) => "a list of ids, {relays: N} or {fraction: F}",
            _ when type == typeof(Origins) => "source, all, a list of ids or {fraction: F}",
            _ when type == typeof(RelayChoice) => "a list of ids or a planner's name",
            _ when SettingKey.HoldsKeys(type) => "a section of keys",
            { IsEnum: true } => Spelling.OneOf(Enum.GetValues(type).Cast<object>().Select(SettingText.Of)),
            _ when type == typeof(string) => "text",
            _ when type == typeof(bool) => "true or false",
            _ when type == typeof(SimTime) =>
                "a duration in whole microseconds with a unit (us, ms, s, min, h or d), such as 10s",
            _ when type == typeof(int) => "a whole number below 2^31",
            _ when type == typeof(long) => "a whole number",
            _ when type == typeof(double) || type == typeof(decimal) => "a number",
            _ => "a list",
        };

    public static SimTime? ParseDuration(string text)
    {
        if (text == "0")
            return SimTime.Zero;
        if (
            Duration().Match(text) is not { Success: true } match
            || ParseDecimal(match.Groups[1].Value) is not { } count
        )
        {
            return null;
        }

        long unit = SimTime.Units.First(unit => unit.Name == match.Groups[2].Value).Microseconds;
        return Math.Abs(count) <= long.MaxValue / unit && decimal.IsInteger(count * unit)
            ? new SimTime((long)(count * unit))
            : null;
    }

    private static decimal? ParseDecimal(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    [GeneratedRegex(DurationPattern)]
    private static partial Regex Duration();
}
