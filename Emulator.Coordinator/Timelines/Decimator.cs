namespace Emulator.Coordinator.Timelines;

/// <summary>
/// Downsamples a series of unknown length. Whenever it is full, it drops every other item and doubles its stride.
/// </summary>
internal sealed class Decimator<T>(int capacity, int firstStride = 1)
{
    private readonly List<(long Number, T Item)> _kept = [];

    /// <summary>
    /// One item in this many is kept. It is a power of two, so a smaller decimator keeps a subset of what a larger one
    /// keeps.
    /// </summary>
    public long Stride { get; private set; } = firstStride;

    public IEnumerable<T> Items => _kept.Select(entry => entry.Item);

    /// <param name="number">The item's position in the series, counted from 0.</param>
    public bool Takes(long number) => number % Stride == 0;

    public void Offer(long number, Func<T> make)
    {
        if (!Takes(number))
            return;
        _kept.Add((number, make()));
        if (_kept.Count <= capacity)
            return;
        Stride *= 2;
        _kept.RemoveAll(entry => !Takes(entry.Number));
    }
}
