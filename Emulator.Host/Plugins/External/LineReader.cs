using Emulator.Nodes.External;

namespace Emulator.Host.Plugins.External;

/// <summary>Cuts a command's output into lines, and refuses one as soon as it has grown too long.</summary>
internal sealed class LineReader(Stream stream)
{
    public const int MaxLineMib = 16;

    private const int MaxLineBytes = MaxLineMib << 20;

    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;

    /// <summary>What came after the last line feed.</summary>
    public ReadOnlySpan<byte> Rest => _buffer.AsSpan(_start.._end);

    /// <summary>Returns false at the end of the stream. The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        for (int searched = 0; ; )
        {
            if (Rest[searched..].IndexOf((byte)'\n') is >= 0 and int found)
            {
                line = Rest[..(searched + found)];
                _start += line.Length + 1;
                return true;
            }

            searched = Rest.Length;
            if (searched > MaxLineBytes)
                throw WireException.BadLine($"it is longer than {MaxLineMib} MiB", Rest);
            if (!Fill())
            {
                line = default;
                return false;
            }
        }
    }

    private bool Fill()
    {
        if (_start > 0)
        {
            Rest.CopyTo(_buffer);
            _end -= _start;
            _start = 0;
        }

        if (_end == _buffer.Length)
            Array.Resize(ref _buffer, Math.Min(2 * _buffer.Length, MaxLineBytes + 1));
        int read = stream.Read(_buffer.AsSpan(_end));
        _end += read;
        return read > 0;
    }
}
