using System.Text;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Files;

/// <summary>
/// Text files as wsnemu writes them: UTF-8 with line feeds on every system, and never over an existing file.
/// </summary>
internal static class OutputFile
{
    public static StreamWriter Create(string path, bool isSecret = false)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Read,
        };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new StreamWriter(new FileStream(path, options), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
    }

    /// <summary>
    /// Atomically replaces a file that wsnemu can generate again. The old one stays until the new one is complete.
    /// </summary>
    public static void Replace(string path, Action<Stream> write)
    {
        string temporary = $"{path}.{Environment.ProcessId}.part";
        try
        {
            using (FileStream stream = File.Create(temporary))
                write(stream);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Creates a file whose name the user chose, and the folders above it.</summary>
    public static StreamWriter CreateNamed(string path, bool isSecret = false)
    {
        if (string.IsNullOrEmpty(path))
            throw new InputException("a file name is empty.");
        if (Path.Exists(path))
            throw new InputException(path, "this exists already, and wsnemu overwrites nothing. Choose another name.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return Create(path, isSecret);
    }
}
