using System.Collections.Immutable;
using Emulator.Host.Files;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Plugins.External;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Reads <c>protocol.command</c> and <c>protocol.folder</c>.</summary>
internal static class CommandSection
{
    /// <summary>The command. Beside an assembly there is none, since that may have a key of this name.</summary>
    public static YamlNode? CommandNode(YamlNode? section) =>
        section is YamlMap map && Given(map, "assembly") is null ? Given(map, "command") : null;

    /// <summary>The program and its arguments, or null if the section gives no command.</summary>
    public static ImmutableArray<string>? Words(YamlNode? section) =>
        CommandNode(section) switch
        {
            null => null,
            YamlList { Items: [YamlScalar { Text.Length: > 0 }, ..] } list when list.Items.All(IsWord) =>
            [
                .. list.Items.Select(item => ((YamlScalar)item).Text!),
            ],
            var other => throw new InputException(
                other.Origin.Where,
                $"{LoadedCommand.Key} must be a list of a program and its arguments, such as [python3, mine.py]."
            ),
        };

    /// <summary>Asks the section's command to describe itself. Returns null if it gives none.</summary>
    /// <param name="section">The <c>protocol</c> section.</param>
    /// <param name="read">Gets an archive from its path and where that was given.</param>
    public static LoadedCommand? Load(YamlNode? section, Func<string, string?, InputFile> read)
    {
        if (Words(section) is not { } words)
            return null;
        Origin origin = CommandNode(section)!.Origin;
        string folder = FolderOf(Given((YamlMap)section!, "folder"), origin);
        InputFile? zip = IsArchive(folder) ? read(folder, origin.IsFile ? origin.Where : null) : null;
        try
        {
            return zip is null
                ? LoadedCommand.FromFolder(words, folder)
                : LoadedCommand.FromArchive(new ProtocolArchive(words, [.. zip.Bytes]), description: null);
        }
        catch (InputException exception)
        {
            throw new InputException(origin.Where, exception.Message);
        }
        catch (CommandException exception)
        {
            throw new CommandException($"{origin.Where}: {exception.Problem}", exception.Printed);
        }
    }

    private static YamlNode? Given(YamlMap section, string key) =>
        section.Entries.GetValueOrDefault(key) is not YamlScalar { Text: null } and var node ? node : null;

    private static bool IsWord(YamlNode item) =>
        item is YamlScalar { Text: { } text } && !text.Contains('\0', StringComparison.Ordinal);

    private static bool IsArchive(string folder) =>
        folder.EndsWith(".zip", StringComparison.Ordinal) && !Directory.Exists(folder);

    private static string FolderOf(YamlNode? given, Origin command)
    {
        if (given is null)
            return command.Folder is { Length: > 0 } folder ? folder : ".";
        if (given is not YamlScalar { Text: { Length: > 0 } name } || !IsWord(given))
            throw new InputException(given.Origin.Where, $"{LoadedCommand.FolderKey} must be a folder's name.");
        string path = Path.Combine(given.Origin.Folder ?? "", name);
        return IsArchive(path) || Directory.Exists(path)
            ? path
            : throw new InputException(given.Origin.Where, $"{path}: no such folder.");
    }
}
