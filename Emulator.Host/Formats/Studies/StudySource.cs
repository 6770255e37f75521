using Emulator.Host.Files;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Studies;

/// <summary>What <c>wsnemu sweep</c> was given: one study, or a folder of them.</summary>
/// <param name="Name">The name of the file or the folder.</param>
/// <param name="IsFolder">Whether each study gets a folder of its own in the results.</param>
/// <param name="Studies">The studies, in order of name.</param>
internal sealed record StudySource(string Name, bool IsFolder, IReadOnlyList<Study> Studies)
{
    private const string Prefix = "studies/";
    private const string Extension = ".yaml";

    /// <summary>The resource of each study that comes with wsnemu, by its path under <c>config/studies</c>.</summary>
    private static readonly SortedDictionary<string, string> BuiltIn = new(
        typeof(StudySource)
            .Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(resource => resource[Prefix.Length..^Extension.Length].Replace('\\', '/')),
        StringComparer.Ordinal
    );

    public static string BuiltInNames => Spelling.OneOf(BuiltIn.Keys.Select(name => name.Split('/')[0]).Distinct());

    /// <param name="path">A file, a folder, or the name of a study or folder that comes with wsnemu.</param>
    public static StudySource Open(string path)
    {
        if (File.Exists(path) || path.Length == 0)
            return Single(InputFile.Read(path));

        // A folder with no study does not hide a built-in name, because a results folder often has that name.
        Study[] studies = Directory.Exists(path) ? ReadAll(YamlFilesIn(path)) : [];
        if (studies.Length == 0 && BuiltIn.ContainsKey(path))
            return Single(ReadBuiltIn(path));
        if (studies.Length == 0)
            studies = ReadAll(BuiltInFilesIn(path));
        if (studies.Length == 0)
        {
            throw new InputException(
                path,
                $"{(Directory.Exists(path) ? "this folder holds no study" : "no such file")}. "
                    + $"The studies that come with wsnemu are {BuiltInNames}."
            );
        }

        var nameCounts = studies.CountBy(study => study.Name, StringComparer.OrdinalIgnoreCase);
        if (nameCounts.FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InputException(path, $"two studies here are called {twice}, and would share a results folder.");

        return new StudySource(new DirectoryInfo(path).Name, IsFolder: true, studies);
    }

    private static IEnumerable<InputFile> YamlFilesIn(string folder) =>
        Directory
            .GetFiles(folder)
            .Where(file => Path.GetExtension(file) is Extension or ".yml")
            .Order(StringComparer.Ordinal)
            .Select(file => InputFile.Read(file));

    private static IEnumerable<InputFile> BuiltInFilesIn(string folder) =>
        BuiltIn
            .Keys.Where(name => name.StartsWith(folder.TrimEnd('/') + "/", StringComparison.Ordinal))
            .Select(ReadBuiltIn);

    private static StudySource Single(InputFile file) =>
        new(NameOf(file), IsFolder: false, [StudyReader.Read(NameOf(file), YamlReader.Read(file))]);

    /// <summary>Reads the files that are studies, and skips the scenarios that they share.</summary>
    private static Study[] ReadAll(IEnumerable<InputFile> files) =>
        [
            .. from file in files
            let document = YamlReader.Read(file)
            where StudyReader.IsStudy(document)
            select StudyReader.Read(NameOf(file), document),
        ];

    private static string NameOf(InputFile file) =>
        Path.GetFileNameWithoutExtension(file.Path).Trim('.') is { Length: > 0 } name ? name : "study";

    private static InputFile ReadBuiltIn(string name)
    {
        using Stream stream = typeof(StudySource).Assembly.GetManifestResourceStream(BuiltIn[name])!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return new InputFile(name + Extension, bytes);
    }
}
