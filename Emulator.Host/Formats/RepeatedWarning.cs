namespace Emulator.Host.Formats;

/// <summary>Something that a file may do on any number of lines, and that gets one warning, at the first.</summary>
internal sealed class RepeatedWarning(string what)
{
    private string? _first;
    private long _count;

    public IEnumerable<string> Warnings =>
        _first is null ? [] : [$"{_first}: {what}{(_count > 1 ? $" ({_count:N0} such in all)" : "")}."];

    public void Add(string where)
    {
        _first = _first ?? where;
        _count = _count + 1;
    }
}
