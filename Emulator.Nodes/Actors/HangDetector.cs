using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>
/// A watchdog for a protocol handler that never returns. It counts polls and not elapsed time, so that pausing the
/// process does not look like a hang.
/// </summary>
internal sealed class HangDetector(RegionRunner region)
{
    public const int PollsUntilTimeout = 20;

    private long _lastStep;
    private int _pollsInSameStep;

    /// <summary>
    /// Returns a report, once, when the region has been in the same sensor's step for too many polls.
    /// </summary>
    public HandlerTimedOut? Poll()
    {
        var running = region.RunningStep;
        _pollsInSameStep = running?.SequenceNumber == _lastStep ? _pollsInSameStep + 1 : 0;
        _lastStep = running?.SequenceNumber ?? 0;
        return _pollsInSameStep == PollsUntilTimeout ? running?.Report : null;
    }
}
