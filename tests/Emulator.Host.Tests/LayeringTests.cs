using System.Text.RegularExpressions;

namespace Emulator.Host.Tests;

public partial class LayeringTests
{
    [Fact]
    public void No_two_folders_use_each_other()
    {
        var uses = (
            from project in Directory.GetDirectories(Workspace.FindRepository(), "Emulator.*")
            from file in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
            let source = File.ReadAllText(file)
            from directive in Using().Matches(source)
            select (
                User: Namespace().Match(source).Groups[1].Value,
                Used: directive.Groups[1].Value,
                File: Path.GetFileName(file)
            )
        ).ToLookup(use => (use.User, use.Used), use => use.File);

        Assert.Contains("Cli.cs", uses[("Emulator.Host.Commands", "Emulator.Host.Terminal")]);
        Assert.Empty(
            from use in uses
            where uses.Contains((use.Key.Used, use.Key.User))
            select $"{use.Key.User} uses {use.Key.Used} in {string.Join(", ", use)}"
        );
    }

    [GeneratedRegex(@"^using (Emulator[\w.]*);", RegexOptions.Multiline)]
    private static partial Regex Using();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
