namespace Emulator.Nodes.Api;

/// <summary>A sensor's flash memory: up to 64 numbers, each under a name. It survives a reboot.</summary>
public sealed class PersistentStorage
{
    private const int MaxEntries = 64;

    private readonly Dictionary<string, long> _entries = [];

    internal PersistentStorage() { }

    internal IEnumerable<KeyValuePair<string, long>> Entries =>
        _entries.OrderBy(entry => entry.Key, StringComparer.Ordinal);

    /// <summary>The number stored under a name, or null if there is none. Setting null erases it.</summary>
    public long? this[string name]
    {
        get => _entries.TryGetValue(name, out long number) ? number : null;
        set
        {
            if (value is not { } number)
                _entries.Remove(name);
            else if (_entries.Count < MaxEntries || _entries.ContainsKey(name))
                _entries[name] = number;
            else
                throw new InvalidOperationException($"A sensor's storage holds at most {MaxEntries} numbers.");
        }
    }
}
