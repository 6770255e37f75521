using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.External;

namespace Emulator.Host.Plugins.External;

/// <summary>
/// A user's command that has described itself. It runs in a temporary copy of its files, so that an edit cannot change
/// a run under way, and a file that the copy lacks is missed at once and not first on a worker.
/// </summary>
internal sealed class LoadedCommand : ProtocolCommand
{
    public const string Key = "protocol.command";
    public const string FolderKey = "protocol.folder";

    private static readonly ConcurrentDictionary<ulong, LoadedCommand> ById = new();
    private static readonly ConcurrentDictionary<string, LoadedCommand> ByFolderAndWords = new();

    private readonly Lazy<string> _copy;

    private LoadedCommand(ProtocolArchive archive, CommandDescription? description)
    {
        Archive = archive;
        Id = IdOf(archive);
        _copy = new Lazy<string>(() =>
        {
            string folder = ProcessGuard.CreateTemporaryFolder("wsnemu-protocol-");
            archive.ExtractTo(folder);
            return folder;
        });
        Description = description ?? Describe(archive.Words, _copy.Value, isCopy: true);
    }

    /// <summary>A hash of its words and files, by which machines refer to it.</summary>
    public ulong Id { get; }

    public ProtocolArchive Archive { get; }

    public override CommandDescription Description { get; }

    public override ImmutableArray<string> Words => Archive.Words;

    public override string Build => Id.ToString("x16", CultureInfo.InvariantCulture);

    /// <summary>Runs the command once in its own folder, to learn its description and its files.</summary>
    public static LoadedCommand FromFolder(ImmutableArray<string> words, string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        return ByFolderAndWords.GetOrAdd(string.Join('\0', [folder, .. words]), _ =>
        {
            CommandDescription description = Describe(words, folder, isCopy: false);
            return FromArchive(ProtocolArchive.Collect(words, folder, description.Files), description);
        });
    }

    /// <param name="archive">The command and its files.</param>
    /// <param name="description">Its description, or null to ask it for that.</param>
    public static LoadedCommand FromArchive(ProtocolArchive archive, CommandDescription? description) =>
        ById.GetOrAdd(IdOf(archive), _ => new LoadedCommand(archive, description));

    /// <summary>The command that a peer refers to.</summary>
    public static LoadedCommand WithId(ulong id) =>
        ById.GetValueOrDefault(id) ?? throw new InvalidDataException($"No protocol command {id:x16} has been loaded.");

    public static IEnumerable<LoadedCommand> All => ById.Values;

    public override CommandChannel Start()
    {
        var process = new CommandProcess(Words, _copy.Value, isCopy: true);
        if (process.ReadDescription().Text == Description.Text)
            return process;
        process.Dispose();
        throw new CommandException("the protocol's command describes itself differently each time that it starts.");
    }

    private static ulong IdOf(ProtocolArchive archive)
    {
        byte[] words = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', archive.Words)));
        return BitConverter.ToUInt64(SHA256.HashData([.. words, .. SHA256.HashData(archive.Bytes())]));
    }

    private static CommandDescription Describe(ImmutableArray<string> words, string folder, bool isCopy)
    {
        using var process = new CommandProcess(words, folder, isCopy);
        process.CloseInput();
        CommandDescription description = process.ReadDescription();
        string name = description.Protocol.Name;
        if (ProtocolCatalog.BuiltIn.ContainsKey(name))
        {
            throw new InputException(
                $"the command's protocol is named \"{name}\", and so is a built-in one. "
                    + "Their results could not be told apart."
            );
        }

        return description;
    }
}
