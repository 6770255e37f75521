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

    /// <param name="folder">Where it goes.</param>
    /// <param name="kind">Names the page's body, <c>KIND.html</c>, and its first script, <c>KIND.js</c>.</param>
    /// <param name="data">Written with every <c>&lt;</c> escaped, so that no text in it can end its element.</param>
    /// <param name="zipped">Data too large to hold as text.</param>
    public static void Write(string folder, string kind, JsonObject data, byte[]? zipped = null)
    {
        string script = Bundle($"{kind}.js", []);
        var slots = new Dictionary<string, string>
        {
            ["style"] = Source("style.css"),
            ["body"] = Source($"{kind}.html"),
            ["script"] = script,
            ["hash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))),
            ["data"] = data.ToJsonString(),
            ["zipped"] = Convert.ToBase64String(zipped ?? []),
        };

        // One pass, so that a slot's name in a user's text stays text.
        string page = Slot().Replace(Source("page.html"), slot => slots[slot.Groups[1].Value]);
        OutputFile.Replace(PathIn(folder), file => file.Write(Encoding.UTF8.GetBytes(page)));
    }

    /// <summary>
    /// A module, with the text of each one that it imports in place of the first import. So they share one scope.
    /// </summary>
    private static string Bundle(string module, HashSet<string> seen) =>
        seen.Add(module) ? Import().Replace(Source(module), import => Bundle(import.Groups[1].Value, seen)) : "";

    private static string Source(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\{\{([a-z]+)\}\}")]
    private static partial Regex Slot();

    [GeneratedRegex("""^import \{[^}]*\} from "\./([a-z-]+\.js)";\n""", RegexOptions.Multiline)]
    private static partial Regex Import();
}
