using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Timelines;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Results;

/// <summary>Reads and writes a run's gzipped timeline. A report embeds the same bytes.</summary>
internal static partial class TimelineFile
{
    public const string Name = "timeline.json.gz";

    /// <summary>The lifetime bound takes 10 s for a million links, which is too long for a report.</summary>
    private const int MaxLinksForBound = 60_000;

    /// <summary>Base64 adds a third, so this keeps a report under 15 MB.</summary>
    private const int MaxBytes = 10_500_000;

    /// <summary>The higher levels take much longer, and save little.</summary>
    private const int FastCompressionLevel = 3;

    public static void Write(string folder, Timeline timeline, RunSetup setup)
    {
        if (setup.Network.Links.Pairs <= MaxLinksForBound)
        {
            timeline = timeline with
            {
                Bound = LifetimeBoundPlanner.Of(setup.Scenario, setup.Network)?.FirstDeathBound,
            };
        }
        else if (LifetimeBoundPlanner.WhyNotApplicable(setup.Scenario, setup.Network) is null)
        {
            timeline = timeline with
            {
                Thinning =
                [
                    .. timeline.Thinning,
                    "The lifetime bound of so large a network is left to wsnemu plan --algorithm bound.",
                ],
            };
        }

        byte[] zipped = Zip(timeline);
        while (zipped.Length > MaxBytes && timeline.Thinner() is { } thinner)
            zipped = Zip(timeline = thinner);
        OutputFile.Replace(Path.Combine(folder, Name), file => file.Write(zipped));
    }

    /// <summary>
    /// Returns the file's bytes, after checking that it is intact and belongs to the run with this digest.
    /// </summary>
    public static byte[] Read(string folder, string digest)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
        {
            throw new InputException(
                folder,
                $"there is no {Name} here. Run the folder's scenario again, without --no-report, to get a report."
            );
        }

        byte[] bytes = InputFile.Read(path).Bytes;
        if (Opening().Match(Head(path, bytes)) is not { Success: true, Groups: [_, var version, var own] })
            throw new InputException(path, "this is not a timeline that wsnemu wrote.");
        if (version.Value != $"{Timeline.CurrentVersion}")
            throw new InputException(path, $"this timeline has version {version.Value}, which needs a newer wsnemu.");
        return own.Value == digest
            ? bytes
            : throw new InputException(
                path,
                $"this is of another run: its digest is {own.Value}, and the result's is {digest}."
            );
    }

    private static byte[] Zip(Timeline timeline)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, new ZLibCompressionOptions { CompressionLevel = FastCompressionLevel }))
            JsonText.Write(zip, timeline);
        return bytes.ToArray();
    }

    private static string Head(string path, byte[] bytes)
    {
        try
        {
            using var zip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] head = new byte[100];
            int length = zip.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            zip.CopyTo(Stream.Null);
            return Encoding.UTF8.GetString(head, 0, length);
        }
        catch (InvalidDataException)
        {
            throw new InputException(path, "this gzip file is damaged or cut short.");
        }
    }

    [GeneratedRegex("""^\{"version":([0-9]+),"digest":"([0-9a-f]+)",""")]
    private static partial Regex Opening();
}
