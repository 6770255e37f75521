using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Emulator.Host.Tests;

/// <summary>
/// The dependencies between source folders. The compiler resolves each name, so a use counts whether or not it needs a
/// <c>using</c> directive.
/// </summary>
internal sealed class FolderGraph
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <param name="sources">Each file's path, with forward slashes, and its text.</param>
    public FolderGraph(IEnumerable<(string Path, string Text)> sources)
    {
        SyntaxTree[] trees = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path))];
        var compilation = CSharpCompilation.Create(
            "all",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Libraries()
        );
        Uses = [.. trees.SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree))).Distinct()];
    }

    /// <summary>
    /// Each pair of files in which the first names a type or calls an extension method of the second.
    /// </summary>
    public IReadOnlyList<(string User, string Used)> Uses { get; }

    /// <summary>Describes every dependency that lies on a cycle of any length.</summary>
    /// <param name="depth">How many levels of a path name a folder. Deeper folders count as part of it.</param>
    public IEnumerable<string> Cycles(int depth = int.MaxValue)
    {
        var edges = Uses.GroupBy(use => (From: FolderOf(use.User, depth), To: FolderOf(use.Used, depth)))
            .Where(edge => edge.Key.From != edge.Key.To)
            .ToArray();
        ILookup<string, string> successors = edges.ToLookup(edge => edge.Key.From, edge => edge.Key.To);
        return from edge in edges
            where Reachable(edge.Key.To, successors).Contains(edge.Key.From)
            let examples = edge.Take(3).Select(use => $"{Path.GetFileName(use.User)} uses {Path.GetFileName(use.Used)}")
            select $"{edge.Key.From} -> {edge.Key.To}: {string.Join(", ", examples)}";
    }

    private static IEnumerable<MetadataReference> Libraries() =>
        from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
        let name = Path.GetFileName(path)
        where name != "wsnemu.dll" && !name.StartsWith("Emulator.", StringComparison.Ordinal)
        select MetadataReference.CreateFromFile(path);

    private static IEnumerable<(string, string)> UsesIn(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        where !name.IsVar
        let found = model.GetSymbolInfo(name)
        let type = TypeNamedBy(found.Symbol ?? found.CandidateSymbols.FirstOrDefault())
        let declaration = type?.Locations.FirstOrDefault()?.SourceTree
        where declaration is not null
        select (model.SyntaxTree.FilePath, declaration.FilePath);

    /// <summary>An attribute's name resolves to its constructor.</summary>
    private static INamedTypeSymbol? TypeNamedBy(ISymbol? symbol) =>
        symbol switch
        {
            INamedTypeSymbol type => type,
            IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.ReducedExtension } =>
                symbol.ContainingType,
            { ContainingType.IsExtension: true } => symbol.ContainingType,
            _ => null,
        };

    private static string FolderOf(string file, int depth) => string.Join('/', file.Split('/')[..^1].Take(depth));

    /// <summary>Depth-first search.</summary>
    private static HashSet<string> Reachable(string start, ILookup<string, string> successors)
    {
        HashSet<string> seen = [start];
        var pending = new Stack<string>(seen);
        while (pending.TryPop(out string? folder))
        {
            foreach (string next in successors[folder].Where(seen.Add))
                pending.Push(next);
        }

        return seen;
    }
}
