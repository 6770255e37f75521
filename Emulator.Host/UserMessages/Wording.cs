namespace Emulator.Host.UserMessages;

/// <summary>Phrases for the terminal, warnings and charts alike.</summary>
internal static class Wording
{
    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
