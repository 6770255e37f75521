using System.IO.Compression;
using System.Text;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Files;

/// <summary>A user's file, read once, so that the copy in a results folder is what the run saw.</summary>
internal sealed record InputFile(string Path, byte[] Bytes)
{
    private const int MaxMebibytes = 512;

    /// <param name="path">The path as the user gave it.</param>
    /// <param name="namedAt">Where the user gave it, if that was in another file.</param>
    public static InputFile Read(string path, string? namedAt = null)
    {
        string where = namedAt is null ? path : $"{namedAt}: {path}";
        if (path.Length == 0)
            throw new InputException("a file name is empty.");
        if (Directory.Exists(path))
            throw new InputException(where, "this is a folder, not a file.");
        try
        {
            using FileStream stream = File.OpenRead(path);
            return new InputFile(path, ReadAll(stream, where));
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(where, "no such file.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(where, $"the file cannot be read. {exception.Message}");
        }
    }

    /// <summary>
    /// The text, unzipped if need be, from UTF-8, UTF-16 or Windows-1252, with every kind of line ending as one line
    /// feed.
    /// </summary>
    public string Text()
    {
        byte[] bytes = Bytes is [0x1F, 0x8B, ..] ? Unzip() : Bytes;
        string text = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => throw new InputException(
                Path,
                "this is a zip archive or a workbook. Unpack it, or save it as text such as CSV."
            ),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes),
        };
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException(Path, "this is not a text file.")
            : text.TrimStart('\uFEFF')
                .TrimEnd('\u001A')
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
    }

    private static byte[] ReadAll(Stream stream, string where)
    {
        using var bytes = new MemoryStream();
        Copy(stream, bytes, where);
        return bytes.ToArray();
    }

    private static void Copy(Stream from, Stream to, string where)
    {
        byte[] chunk = new byte[1 << 16];
        long total = 0;
        for (int read; (read = from.Read(chunk)) > 0; to.Write(chunk, 0, read))
        {
            if (Math.Max(total += read, from.CanSeek ? from.Length : 0) > (long)MaxMebibytes << 20)
            {
                throw new InputException(
                    where,
                    $"the file{(from is GZipStream ? ", unzipped," : "")} is larger than {MaxMebibytes} MiB, "
                        + "the most that wsnemu reads."
                );
            }
        }
    }

    private byte[] Unzip()
    {
        try
        {
            // The size is measured first, so that a small file that unzips to a huge one is refused before the memory
            // is allocated.
            using (var trial = new GZipStream(new MemoryStream(Bytes), CompressionMode.Decompress))
                Copy(trial, Stream.Null, Path);
            using var stream = new GZipStream(new MemoryStream(Bytes), CompressionMode.Decompress);
            return ReadAll(stream, Path);
        }
        catch (InvalidDataException)
        {
            throw new InputException(Path, "this gzip file is damaged or cut short.");
        }
    }
}
