using Emulator.Nodes.Api;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's running timers. Those due at the same instant fire in the order in which they were set. The next lies
/// in the sensor itself, which saves two cache misses where there is only one.
/// </summary>
internal struct TimerQueue()
{
    private int? _next;

    // Sorted with the earliest last, so that taking it moves nothing.
    private List<(int Timer, SimTime Due)>? _later;

    public SimTime NextDue { get; private set; } = SimTime.Never;

    public void Set(int timer, SimTime due)
    {
        Cancel(timer);
        if (_next is not null && due >= NextDue)
        {
            int index = (_later ??= new(1)).Count;
            while (index > 0 && _later[index - 1].Due <= due)
                index--;
            _later.Insert(index, (timer, due));
            return;
        }

        if (_next is { } displaced)
            (_later ??= new(1)).Add((displaced, NextDue));
        _next = timer;
        NextDue = due;
    }

    public void Cancel(int timer)
    {
        if (_next == timer)
        {
            TakeNext();
            return;
        }

        for (int i = 0; i < _later?.Count; i++)
        {
            if (_later[i].Timer == timer)
                _later.RemoveAt(i);
        }
    }

    /// <summary>Removes the timer that is due next, and returns its number.</summary>
    public int TakeNext()
    {
        int timer = _next!.Value;
        _next = null;
        NextDue = SimTime.Never;
        if (_later is [.., var next])
        {
            (_next, NextDue) = next;
            _later.RemoveAt(_later.Count - 1);
        }

        return timer;
    }
}
