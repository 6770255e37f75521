using System.Collections.Immutable;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Plugins.External;

/// <summary>A command with a copy of its files. It needs no disk, so it can go to any process.</summary>
/// <param name="Words">The command, with its paths relative to the archive's root.</param>
/// <param name="Zip">The files. Equal files give equal bytes.</param>
internal sealed record ProtocolArchive(ImmutableArray<string> Words, ImmutableArray<byte> Zip)
{
    private const int MaxMebibytes = 64;
    private const int ExecutableMode = 0b111_101_101;
    private const int PlainMode = 0b110_100_100;

    private static readonly DateTimeOffset FixedTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public byte[] Bytes() => ImmutableCollectionsMarshal.AsArray(Zip)!;

    /// <summary>Copies the files that the command's words name, and those that it has declared.</summary>
    /// <param name="words">The command as the user gave it.</param>
    /// <param name="folder">The full path of the folder in which it runs.</param>
    /// <param name="declared">The files in its description.</param>
    public static ProtocolArchive Collect(ImmutableArray<string> words, string folder, IEnumerable<string> declared)
    {
        string?[] named = [null, .. words[1..].Select(word => FileNamedBy(word, folder))];
        var files = new SortedSet<string>(named.OfType<string>(), StringComparer.Ordinal);
        files.UnionWith(
            declared.Select(file =>
                FileNamedBy(file, folder)
                ?? throw new InputException(
                    $"the protocol lists the file {InputException.Quote(file)}, which does not exist."
                )
            )
        );

        string program = words[0];
        if (ProgramSearch.IsPath(program))
        {
            program = ProgramSearch.Find(program, folder)!;
            if (files.Contains(program) || !IsInstalled(words[0], program, hasOtherFiles: files.Count > 0))
                files.Add(named[0] = program);
        }

        string root = RootOf(files, folder);
        IEnumerable<string> arguments = words[1..]
            .Zip(named[1..], (word, file) => file is null ? word : Relative(file));
        return new ProtocolArchive(
            [named[0] is null ? program : $"./{Relative(program)}", .. arguments],
            Pack(files.Select(file => (Relative(file), file)), executable: named[0])
        );

        string Relative(string file) => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/');
    }

    /// <summary>Refuses an entry that would land outside the folder.</summary>
    public void ExtractTo(string folder)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(Bytes()));
            CheckSize(zip.Entries.Sum(entry => (double)entry.Length));
            Directory.CreateDirectory(folder);
            zip.ExtractToDirectory(folder);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException or ArgumentException)
        {
            throw new InputException($"the protocol's files cannot be unpacked. {exception.Message}");
        }
    }

    private static string? FileNamedBy(string word, string folder) =>
        File.Exists(Path.Combine(folder, word)) ? Path.GetFullPath(word, folder) : null;

    /// <summary>
    /// Whether a program given by its path is an interpreter, which would not work if it were copied. That of a Python
    /// virtual environment is a symbolic link.
    /// </summary>
    private static bool IsInstalled(string word, string program, bool hasOtherFiles) =>
        (Path.IsPathRooted(word) && (hasOtherFiles || ProgramSearch.IsInPathFolder(program)))
        || (hasOtherFiles && new FileInfo(program).LinkTarget is not null);

    /// <summary>The command's own folder if that holds all the files, or else the deepest folder that does.</summary>
    private static string RootOf(SortedSet<string> files, string folder)
    {
        if (HoldsAll(folder))
            return folder;
        string? root = Path.GetDirectoryName(files.Min);
        while (root is not null && !HoldsAll(root))
            root = Path.GetDirectoryName(root);
        return root ?? throw new InputException("the protocol's files must all be on one drive.");

        bool HoldsAll(string candidate)
        {
            string prefix = Path.EndsInDirectorySeparator(candidate)
                ? candidate
                : candidate + Path.DirectorySeparatorChar;
            return files.All(file => file.StartsWith(prefix, StringComparison.Ordinal));
        }
    }

    private static ImmutableArray<byte> Pack(IEnumerable<(string Name, string Path)> files, string? executable)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, path) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = FixedTime;
                entry.ExternalAttributes = (path == executable ? ExecutableMode : PlainMode) << 16;
                using (Stream content = entry.Open())
                    content.Write(InputFile.Read(path).Bytes);
                CheckSize(bytes.Length);
            }
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(bytes.ToArray());
    }

    private static void CheckSize(double bytes)
    {
        if (bytes > MaxMebibytes << 20)
        {
            throw new InputException(
                $"the protocol's files are larger than {MaxMebibytes} MiB, the most that wsnemu copies."
            );
        }
    }
}
