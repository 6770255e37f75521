namespace Emulator.Host.UserMessages;

/// <summary>Phrases that the terminal, warnings and charts share.</summary>
internal static class Wording
{
    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
