using Emulator.Coordinator.Topologies;

namespace Emulator.Host.Formats;

/// <summary>One warning for something that a file may do on many lines. It gives the first line and a count.</summary>
internal sealed class RepeatedWarning(string what)
{
    private readonly List<string> _subjects = [];
    private string? _firstPlace;
    private long _count;

    /// <summary>The warning, or nothing if the file never did it.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            string count = _count > 1 ? $" ({_count:N0} such in all)" : "";
            string subjects = _subjects.Count > 0 ? $": {NameList.Of(_subjects)}" : "";
            return _firstPlace is null ? [] : [$"{_firstPlace}: {what}{count}{subjects}."];
        }
    }

    /// <param name="where">The file and line.</param>
    /// <param name="subject">The sensor or link concerned, for the warning to name.</param>
    public void Add(string where, string? subject = null)
    {
        _firstPlace ??= where;
        _count++;
        if (subject is not null)
            _subjects.Add(subject);
    }
}
