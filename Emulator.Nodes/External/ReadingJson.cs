using System.Globalization;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Nodes.External;

/// <summary>
/// A reading on the wire: its origin, its sequence and a token. The token holds what the result needs to know of this
/// copy, such as its hops, so nothing has to be remembered here. Its checksum keeps a protocol from making one up.
/// </summary>
internal static class ReadingJson
{
    public static object[] Items(Reading reading) => [reading.Origin, reading.Sequence, TokenOf(reading)];

    public static Reading Parse(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() != 3)
            throw value.Unexpected("a reading", "[origin, sequence, token]");
        string token = value[2].AsString("a reading's token");
        long[] parts =
        [
            .. token
                .Split('.')
                .Select(part => long.TryParse(part, CultureInfo.InvariantCulture, out long number) ? number : 0),
        ];
        if (parts is [var packet, var made, var hops, var sender, _])
        {
            var reading = new Reading((int)packet, new SensorId(value[0].AsInt("origin")), value[1].AsInt("sequence"))
            {
                Made = new SimTime(made),
                Hops = (int)hops,
                LastSender = new SensorId((int)sender),
            };
            if (TokenOf(reading) == token)
                return reading;
        }

        throw value.Unexpected("a reading", "one that wsnemu has given, unchanged");
    }

    private static string TokenOf(Reading reading)
    {
        long[] parts = [reading.Number, reading.Made.Microseconds, reading.Hops, reading.LastSender.Index];
        ulong identity = Hashing.Combine((ulong)reading.Origin.Index, (ulong)reading.Sequence);
        uint checksum = (uint)parts.Aggregate(identity, (hash, part) => Hashing.Combine(hash, (ulong)part));
        return string.Join('.', parts.Append(checksum).Select(part => part.ToString(CultureInfo.InvariantCulture)));
    }
}
