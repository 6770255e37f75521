using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>The list of topology formats, which ends every refusal of a file in another format.</summary>
internal static class SupportedFormats
{
    public const string Sentence =
        "wsnemu reads tables of positions or links (CSV, other delimited text or .xlsx), GeoJSON points, GraphML, GML, "
        + "NetJSON, node-link JSON, k7 traces, TOSSIM gains, Cooja simulations, and ns-2 and BonnMotion movement.";

    /// <param name="where">The file, or the file and line.</param>
    /// <param name="problem">A sentence that says what the file seems to be.</param>
    public static InputException Refusal(string where, string problem) => new(where, $"{problem} {Sentence}");
}
