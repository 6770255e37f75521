using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using Emulator.Host.Formats.Studies;

namespace Emulator.Host.Sweeps.Tasks;

/// <summary>
/// A scenario with the contents of its files. Together with a seed it fixes a run, and needs no disk.
/// </summary>
/// <param name="Mode">Whether to emulate or to plan.</param>
/// <param name="Scenario">YAML with every default filled in.</param>
/// <param name="Files">The files that it names, each under a name made from a hash of its content.</param>
internal sealed record ScenarioBundle(StudyMode Mode, string Scenario, ImmutableArray<BundledFile> Files)
{
    public static string Hash(ReadOnlySpan<byte> bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(bytes).AsSpan(0, 8));

    public static string Hash(string text) => Hash(Encoding.UTF8.GetBytes(text));

    /// <summary>Two bundles with equal fingerprints give the same runs.</summary>
    public string Fingerprint() => Hash($"{Mode}\n{Scenario}");
}

/// <summary>A file that a scenario names, under the path that the scenario gives.</summary>
internal sealed record BundledFile(string Path, ImmutableArray<byte> Bytes);
