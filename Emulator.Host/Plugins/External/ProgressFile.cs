using System.Buffers.Binary;

namespace Emulator.Host.Plugins.External;

/// <summary>
/// A file of four bytes in which a command may note the sensor that it is handling. Mapped into memory, that costs one
/// store for each event, and it can still be read after the process has crashed.
/// </summary>
internal sealed class ProgressFile
{
    public const string Variable = "WSNEMU_PROGRESS_FILE";

    private static readonly Lazy<string> Folder = new(() => ProcessGuard.CreateTemporaryFolder("wsnemu-progress-"));
    private static int _count;

    public ProgressFile()
    {
        Path = System.IO.Path.Combine(Folder.Value, $"{Interlocked.Increment(ref _count)}");
        File.WriteAllBytes(Path, [0xFF, 0xFF, 0xFF, 0xFF]);
    }

    public string Path { get; }

    /// <summary>Deletes the file, and returns the sensor's index, or -1 for none.</summary>
    public int Take()
    {
        try
        {
            bool isWhole = BinaryPrimitives.TryReadInt32LittleEndian(File.ReadAllBytes(Path), out int sensor);
            File.Delete(Path);
            return isWhole ? sensor : -1;
        }
        catch (IOException)
        {
            return -1;
        }
    }
}
