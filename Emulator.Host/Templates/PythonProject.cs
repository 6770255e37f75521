using System.Text;

namespace Emulator.Host.Templates;

/// <summary>
/// The files that <c>init protocol --language python</c> writes: the project in <c>Python/</c>, with the SDK inside it.
/// </summary>
internal static class PythonProject
{
    public static string Interpreter => OperatingSystem.IsWindows() ? "python" : "python3";

    /// <param name="name">The protocol's name in scenarios.</param>
    public static IEnumerable<(string Path, byte[] Bytes)> Files(string name)
    {
        foreach (var (path, text) in EmbeddedFolder.Read("python/"))
        {
            string filledIn = text.Replace("\"sample\"", $"\"{name}\"", StringComparison.Ordinal)
                .Replace("[python3,", $"[{Interpreter},", StringComparison.Ordinal);
            yield return (path, Encoding.UTF8.GetBytes(filledIn));
        }
    }
}
