namespace Emulator.Host.UserMessages;

/// <summary>
/// Bad input. The message is all that the user sees, so it names the place, the cause and if possible the fix.
/// </summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <param name="where">A file, a file and line, or a command-line option.</param>
    /// <param name="problem">What is wrong there.</param>
    public InputException(string where, string problem)
        : this($"{where}: {problem}") { }

    /// <summary>A piece of the user's text, quoted and cut to a length that fits a message.</summary>
    public static string Quote(string text) => text.Length <= 60 ? $"\"{text}\"" : $"\"{text[..57]}...\"";
}
