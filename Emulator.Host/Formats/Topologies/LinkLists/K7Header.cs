using System.Globalization;
using System.Text.Json;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>What a k7 trace's line of JSON says. Fields that only some runs use are kept as text.</summary>
/// <param name="Where">The file and line.</param>
/// <param name="Channels">The channels that were measured.</param>
/// <param name="NodeCount">How many nodes there were.</param>
/// <param name="InterframeMs">The time between the frames of a burst.</param>
/// <param name="TxPower">The transmit power in dBm.</param>
/// <param name="Start">When measuring began.</param>
/// <param name="Stop">When measuring ended.</param>
internal sealed record K7Header(
    string Where,
    string[]? Channels,
    double? NodeCount,
    double? InterframeMs,
    string? TxPower,
    string? Start,
    string? Stop
)
{
    /// <param name="path">The file, for messages.</param>
    /// <param name="text">Its content.</param>
    /// <param name="start">Where the JSON begins.</param>
    public static K7Header Read(string path, string text, int start)
    {
        string where = $"{path}:{1 + text.AsSpan(0, start).Count('\n')}";
        try
        {
            using var json = JsonDocument.Parse(text[start..text.IndexOf('\n', start)]);
            string[] channels = ParseChannels(Field("channels") ?? "");
            return new K7Header(
                where,
                channels.Length > 0 ? channels : null,
                TableNumbers.Parse(Field("node_count") ?? ""),
                TableNumbers.Parse(Field("interframe_duration", "tx_ifdur") ?? ""),
                Field("tx_power_dbm", "tx_power", "txpower"),
                Field("start_date"),
                Field("stop_date", "end_date")
            );

            string? Field(params string[] names) =>
                names
                    .Select(name => JsonInput.Field(json.RootElement, name)?.ToString() ?? "")
                    .FirstOrDefault(value => !TableNumbers.IsMissing(value));
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw new InputException(where, "a k7 trace begins with a line of JSON, and this is not valid JSON.");
        }
    }

    /// <summary>Reads <c>11</c>, <c>11.0</c> as pandas writes it, or a list such as <c>[11, 12]</c>.</summary>
    public static string[] ParseChannels(string text) =>
        [
            .. text.Split(['[', ']', ',', ';', '"', '\'', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Where(channel => !TableNumbers.IsMissing(channel))
                .Select(channel => TableNumbers.Parse(channel) is { } number ? $"{number}" : channel)
                .Distinct(),
        ];

    /// <summary>Reads an ISO 8601 time. Other forms are refused, because they leave day and month open.</summary>
    public static DateTimeOffset ParseTime(string text, string what, string where) =>
        text is [_, _, _, _, '-', _, _, '-', ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time
            : throw new InputException(
                where,
                $"{what} is {InputException.Quote(text)}. To follow the trace, write times as in 2018-01-11 16:32:22."
            );
}
