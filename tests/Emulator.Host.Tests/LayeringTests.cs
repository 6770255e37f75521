namespace Emulator.Host.Tests;

public class LayeringTests
{
    /// <summary>A project's folder and one level below it.</summary>
    private const int TopLevel = 2;

    [Fact]
    public void No_folders_form_a_cycle_and_neither_do_top_level_folders()
    {
        var graph = new FolderGraph(ProductSources());

        Assert.Contains(("Emulator.Host/Commands/Cli.cs", "Emulator.Host/Terminal/Output.cs"), graph.Uses);
        string[] cycles = [.. graph.Cycles().Union(graph.Cycles(TopLevel)).Order(StringComparer.Ordinal)];
        Assert.True(cycles.Length == 0, $"These dependencies lie on cycles:\n{string.Join('\n', cycles)}");
    }

    [Fact]
    public void A_cycle_of_three_is_found_when_one_step_is_a_constant_of_a_parent_namespace()
    {
        var graph = new FolderGraph([
            ("P/Root.cs", "using P.A; namespace P; class Root : First { public const int Limit = 1; }"),
            ("P/A/First.cs", "using P.B; namespace P.A; class First : Second;"),
            ("P/B/Second.cs", "namespace P.B; class Second { int Limit => Root.Limit; }"),
            ("P/C/Outside.cs", "namespace P.C; class Outside : Root;"),
        ]);

        Assert.Equal(
            [
                "P -> P/A: Root.cs uses First.cs",
                "P/A -> P/B: First.cs uses Second.cs",
                "P/B -> P: Second.cs uses Root.cs",
            ],
            graph.Cycles()
        );
    }

    [Fact]
    public void A_cycle_that_exists_only_between_top_level_folders_is_found()
    {
        var graph = new FolderGraph([
            ("P/A/High/High.cs", "namespace P.A.High; class Top : B.Middle;"),
            ("P/B/Middle.cs", "namespace P.B; class Middle : A.Low.Bottom;"),
            ("P/A/Low/Low.cs", "namespace P.A.Low; class Bottom;"),
        ]);

        Assert.Empty(graph.Cycles());
        Assert.Equal(
            ["P/A -> P/B: High.cs uses Middle.cs", "P/B -> P/A: Middle.cs uses Low.cs"],
            graph.Cycles(TopLevel)
        );
    }

    private static IEnumerable<(string, string)> ProductSources()
    {
        string repository = Workspace.FindRepository();
        return from project in Directory.GetDirectories(repository, "Emulator.*")
            from file in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(repository, file).Replace('\\', '/')
            where path.Split('/')[1] is not ("bin" or "obj")
            select (path, File.ReadAllText(file));
    }
}
