namespace Emulator.Coordinator.Scenarios;

/// <summary>A scenario that cannot be run.</summary>
public sealed class ScenarioException : Exception
{
    /// <param name="key">The key to blame.</param>
    /// <param name="problem">What is wrong, worded to follow the key.</param>
    internal ScenarioException(string key, string problem)
        : base($"{key} {problem}") => Key = key;

    /// <summary>The dotted key to blame, such as <c>radio.loss</c>.</summary>
    public string Key { get; }

    /// <summary>
    /// Refuses the first of these keys that has a value. A key with no effect is most likely a mistake.
    /// </summary>
    internal static void Refuse(string section, string rival, params ReadOnlySpan<(string Key, object? Value)> keys)
    {
        foreach (var (key, value) in keys)
        {
            if (value is not null)
                throw new ScenarioException($"{section}.{key}", $"cannot be used with {rival}. Remove one of them.");
        }
    }
}
