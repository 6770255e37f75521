using System.Text.Json;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Host.Formats;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Results.Traces;

/// <summary>
/// What a folder's trace and capture cover. It is saved only if they leave something out, so that a reader is warned
/// and a replay leaves out the same.
/// </summary>
internal sealed record TraceRequest(long FromUs, long? UntilUs, string? PcapAt)
{
    private const string Name = "trace.json";

    public static void Save(string folder, RunSetup setup)
    {
        var request = new TraceRequest(
            setup.TraceFrom.Microseconds,
            setup.TraceUntil == SimTime.Never ? null : setup.TraceUntil.Microseconds,
            setup.CaptureAt is { } sensor ? setup.Network.Id(sensor) : null
        );
        if (request is not (0, null, null))
            File.WriteAllText(Path.Combine(folder, Name), JsonText.Of(request) + "\n");
    }

    /// <summary>Asks for the trace and the capture that a folder has.</summary>
    public static RunSetup Restore(string folder, RunSetup setup)
    {
        var (from, until, listener) = Read(Path.Combine(folder, Name));
        return setup with
        {
            Trace = File.Exists(Path.Combine(folder, TraceFiles.Frames)),
            Captures = File.Exists(Path.Combine(folder, PcapFile.Name)),
            CaptureAt = listener is null ? null : setup.Network.IndexOf(listener),
            TraceFrom = new SimTime(from),
            TraceUntil = until is { } end ? new SimTime(end) : SimTime.Never,
        };
    }

    private static TraceRequest Read(string path)
    {
        try
        {
            return !File.Exists(path)
                ? new TraceRequest(0, null, null)
                : JsonSerializer.Deserialize<TraceRequest>(File.ReadAllText(path), JsonStyle.Options)
                    ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(path, "this is not the file that wsnemu wrote. Delete it to trace everything.");
        }
    }
}
