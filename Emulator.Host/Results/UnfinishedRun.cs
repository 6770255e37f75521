using Emulator.Host.Results.Traces;

namespace Emulator.Host.Results;

/// <summary>
/// The folder of a run whose process was killed. It has the scenario and the first rows, but no result.
/// </summary>
internal sealed class UnfinishedRun(string folder)
{
    private const int BlockBytes = 1 << 16;

    private static readonly string[] Tables =
    [
        RowFiles.Broadcasts,
        RowFiles.Backbones,
        RowFiles.Events,
        TraceFiles.Frames,
        TraceFiles.Transmissions,
        TraceFiles.Receptions,
        TraceFiles.Deliveries,
        RowFiles.Sensors,
    ];

    /// <summary>
    /// The row files are created after the scenario and its inputs, so those are complete if these exist.
    /// </summary>
    public static bool IsIn(string folder) =>
        File.Exists(Path.Combine(folder, RowFiles.Broadcasts))
        && File.Exists(Path.Combine(folder, ResultsFolder.ScenarioFile))
        && !File.Exists(Path.Combine(folder, ResultsFolder.ResultFile));

    /// <summary>Returns the first row file that is not a prefix of the finished run's file, or null.</summary>
    public string? Difference(ResultsFolder finished) =>
        Array.Find(Tables, name =>
            Path.Combine(folder, name) is var path && File.Exists(path) && !IsPrefix(path, finished[name])
        );

    private static bool IsPrefix(string prefixPath, string fullPath)
    {
        using var prefix = new FileStream(prefixPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using FileStream full = File.OpenRead(fullPath);
        byte[] expected = new byte[BlockBytes];
        byte[] actual = new byte[BlockBytes];
        while (prefix.Read(expected) is > 0 and int length)
        {
            int found = full.ReadAtLeast(actual.AsSpan(0, length), length, throwOnEndOfStream: false);
            if (!actual.AsSpan(0, found).SequenceEqual(expected.AsSpan(0, length)))
                return false;
        }

        return true;
    }
}
