using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Settings;

namespace Emulator.Coordinator.Checks;

/// <summary>
/// A liveness check that fails when many broadcasts in a row reach nobody. Sensors that hear nothing spend nothing, so
/// without it a run of a stalled protocol would never end.
/// </summary>
internal sealed class ProgressCheck(bool collects = false)
{
    public const string Name = "progress";
    public const int Limit = 100;

    private int _failuresInARow;

    /// <summary>Counts the next broadcast, and returns a finding if it is the one that reaches the limit.</summary>
    public Finding? Check(in ClosedBroadcast broadcast)
    {
        bool hasFailed = broadcast.Injection.MustMakeProgress && !broadcast.ReachedSomeone;
        _failuresInARow = hasFailed ? _failuresInARow + 1 : 0;
        if (_failuresInARow != Limit)
            return null;

        int last = broadcast.Row.Number;
        string message = collects
            ? $"No reading of intervals {last - Limit + 1} to {last} reached the source by its deadline."
            : $"Broadcasts {last - Limit + 1} to {last} reached nobody by their deadlines.";
        if (broadcast.Injection.OpenElection is not { } openElection)
            return new Finding(Name, [], message);
        string began = SettingText.Of(openElection.Began.Seconds);
        string cause = openElection.RanOutOfEnergy ? ", because sensors ran out of energy during it" : "";
        return new Finding(
            Name,
            openElection.Deaths,
            $"{message} The election that began at {began} s has not settled{cause}."
        );
    }
}
