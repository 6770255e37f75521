using System.Text;

namespace Emulator.Nodes.External;

/// <summary>A command has broken the wire's rules. The message is worded to follow "The protocol's command".</summary>
internal sealed class WireException(string message) : Exception(message)
{
    private const int MaxQuotedBytes = 200;

    /// <summary>A line in backquotes, cut to a length that fits a message.</summary>
    public static string Quote(ReadOnlySpan<byte> line) =>
        line.Length <= MaxQuotedBytes
            ? $"`{Encoding.UTF8.GetString(line)}`"
            : $"`{Encoding.UTF8.GetString(line[..MaxQuotedBytes])}...`";

    public static WireException BadLine(string problem, ReadOnlySpan<byte> line) =>
        new($"wrote a bad line: {problem}. The line was {Quote(line)}");
}
