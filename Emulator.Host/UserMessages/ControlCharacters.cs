namespace Emulator.Host.UserMessages;

internal static class ControlCharacters
{
    /// <summary>Escapes all control characters but line feeds, so that text is safe to print on a terminal.</summary>
    public static string Escape(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? $"\\u{(int)c:x4}" : c.ToString()));
}
