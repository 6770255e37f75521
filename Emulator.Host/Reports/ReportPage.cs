using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Emulator.Host.Files;

namespace Emulator.Host.Reports;

/// <summary>Joins the files of <c>Page</c> and a folder's data into one HTML file that needs nothing else.</summary>
internal static partial class ReportPage
{
    public static string PathIn(string folder) => Path.Combine(folder, "report.html");

    /// <summary>Writes <c>report.html</c>.</summary>
    /// <param name="folder">The results folder.</param>
    /// <param name="kind">Selects the page's body, <c>KIND.html</c>, and its entry script, <c>KIND.js</c>.</param>
    /// <param name="data">Embedded as JSON with every <c>&lt;</c> escaped, so that no text can end its element.</param>
    /// <param name="zipped">Gzipped JSON, for data that is too large to embed as text.</param>
    public static void Write(string folder, string kind, JsonObject data, byte[]? zipped = null)
    {
        string script = Bundle($"{kind}.js", []);
        var slots = new Dictionary<string, string>
        {
            ["style"] = Bundle("style.css", []),
            ["body"] = Source($"{kind}.html"),
            ["script"] = script,
            ["hash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))),
            ["data"] = data.ToJsonString(),
            ["zipped"] = Convert.ToBase64String(zipped ?? []),
        };

        // All slots are filled in one pass, so that a slot's name in a user's text stays text.
        string page = Slot().Replace(Source("page.html"), slot => slots[slot.Groups[1].Value]);
        OutputFile.Replace(PathIn(folder), file => file.Write(Encoding.UTF8.GetBytes(page)));
    }

    /// <summary>
    /// A minimal bundler for scripts and style sheets. It replaces the first import of each file with that file's text,
    /// so all scripts share one scope.
    /// </summary>
    private static string Bundle(string file, HashSet<string> seen) =>
        seen.Add(file) ? Import().Replace(Source(file), import => Bundle(import.Groups[1].Value, seen)) : "";

    private static string Source(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\{\{([a-z]+)\}\}")]
    private static partial Regex Slot();

    [GeneratedRegex("""^(?:import \{[^}]*\} from|@import) "\./([a-z-]+\.(?:js|css))";\n""", RegexOptions.Multiline)]
    private static partial Regex Import();
}
