using Emulator.Nodes.Api;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's running timers. Those due at the same instant fire in the order in which they were set.
/// </summary>
internal struct TimerQueue()
{
    // Sorted with the earliest last, so that taking it moves nothing.
    private List<(int Timer, SimTime Due)>? _running;

    public SimTime NextDue { get; private set; } = SimTime.Never;

    public void Set(int timer, SimTime due)
    {
        Cancel(timer);
        _running ??= new(1);
        int index = _running.Count;
        while (index > 0 && _running[index - 1].Due <= due)
            index--;
        _running.Insert(index, (timer, due));
        NextDue = _running[^1].Due;
    }

    public void Cancel(int timer)
    {
        for (int i = 0; i < _running?.Count; i++)
        {
            if (_running[i].Timer == timer)
                RemoveAt(i);
        }
    }

    /// <summary>Removes the timer that is due next, and returns its number.</summary>
    public int TakeNext()
    {
        int timer = _running![^1].Timer;
        RemoveAt(_running.Count - 1);
        return timer;
    }

    private void RemoveAt(int index)
    {
        _running!.RemoveAt(index);
        NextDue = _running.Count > 0 ? _running[^1].Due : SimTime.Never;
    }
}
