namespace Emulator.Coordinator.Checks;

/// <summary>
/// Sensors that hear nothing spend nothing, so without this a protocol that is stuck would run for ever.
/// </summary>
internal sealed class ProgressCheck
{
    public const string Name = "progress";
    public const int Limit = 100;

    private int _inARow;

    /// <summary>Counts the next broadcast, and says whether it is the one that breaks the check.</summary>
    public bool IsBrokenBy(bool hadToReachSomeone, bool reachedSomeone)
    {
        _inARow = hadToReachSomeone && !reachedSomeone ? _inARow + 1 : 0;
        return _inARow == Limit;
    }
}
