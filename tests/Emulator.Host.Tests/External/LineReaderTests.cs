using System.Text;
using Emulator.Host.Plugins.External;
using Emulator.Nodes.External;

namespace Emulator.Host.Tests.External;

public sealed class LineReaderTests
{
    private const int Limit = 16 << 20;

    [Fact]
    public void Lines_of_any_length_up_to_the_limit_come_back_whole()
    {
        string[] lines =
        [
            .. ((int[])[0, 5, 65_535, 1, 200_000, Limit, 3]).Select((length, i) => new string((char)('a' + i), length)),
        ];
        var reader = new LineReader(new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\ncut")));

        var read = new List<string>();
        while (reader.TryRead(out ReadOnlySpan<byte> line))
            read.Add(Encoding.UTF8.GetString(line));

        Assert.Equal(lines, read);
        Assert.Equal("cut", Encoding.UTF8.GetString(reader.Rest));
    }

    [Fact]
    public void A_longer_line_is_refused_at_its_first_byte_too_many()
    {
        var stream = new MemoryStream(new byte[3 * Limit]);

        var refusal = Assert.Throws<WireException>(() => new LineReader(stream).TryRead(out _));

        Assert.Contains("longer than 16 MiB", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(Limit + 1, stream.Position);
    }
}
