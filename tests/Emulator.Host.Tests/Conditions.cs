namespace Emulator.Host.Tests;

/// <summary>
/// A test on other people's data sets, which the repository may not hold. <c>WSNEMU_DATA</c> names their folder.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() =>
        Skip = Folder is null ? "WSNEMU_DATA does not name a folder of real deployments." : null;

    public static string? Folder =>
        Environment.GetEnvironmentVariable("WSNEMU_DATA") is { Length: > 0 } folder ? folder : null;
}

/// <summary>A test that sends signals.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no signals." : null;
}

/// <summary>A test that makes network namespaces, which takes Linux, root and iproute2.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class NamespaceFactAttribute : FactAttribute
{
    public NamespaceFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable("WSNEMU_NAMESPACES") == "1"
                ? null
                : "Set WSNEMU_NAMESPACES=1, as root on Linux, to make network namespaces.";
}

/// <summary>A test that needs other programs.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(params string[] programs)
    {
        Programs = programs;
        Skip = WhySkipped(programs);
    }

    public string[] Programs { get; }

    public static string? WhySkipped(string[] programs)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return programs
            .Where(program => !folders.Any(folder => File.Exists(Path.Combine(folder, program))))
            .Select(program => $"No {program} is on the PATH.")
            .FirstOrDefault();
    }
}

/// <inheritdoc cref="ProgramFactAttribute"/>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ProgramTheoryAttribute : TheoryAttribute
{
    public ProgramTheoryAttribute(params string[] programs)
    {
        Programs = programs;
        Skip = ProgramFactAttribute.WhySkipped(programs);
    }

    public string[] Programs { get; }
}
