using System.Buffers;
using System.Text;

namespace Emulator.Host.Files;

/// <summary>
/// A buffered writer for a new file that only ever writes whole lines. A <see cref="StreamWriter"/> would flush
/// wherever its buffer fills, and a killed process would leave half a row.
/// </summary>
internal sealed class RowWriter(string path) : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private readonly FileStream _file = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private readonly ArrayBufferWriter<byte> _buffer = new();

    public void WriteLine(string row)
    {
        Encoding.UTF8.GetBytes(row, _buffer);
        Write("\n"u8);
    }

    /// <summary>Writes a whole record of a binary file.</summary>
    public void Write(ReadOnlySpan<byte> record)
    {
        _buffer.Write(record);
        if (_buffer.WrittenCount >= FlushBytes)
            Flush();
    }

    public void Flush()
    {
        if (_buffer.WrittenCount == 0)
            return;
        ReadOnlySpan<byte> rows = _buffer.WrittenSpan;

        // The buffer is reset first, so that a failed write is not repeated on disposal.
        _buffer.ResetWrittenCount();
        _file.Write(rows);
    }

    public void Dispose()
    {
        using (_file)
            Flush();
    }
}
