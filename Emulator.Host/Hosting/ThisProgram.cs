using System.Diagnostics;

namespace Emulator.Host.Hosting;

internal static class ThisProgram
{
    /// <summary>Describes a child wsnemu process with all three standard streams redirected.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        // Under `dotnet wsnemu.dll` the executable is dotnet, which needs the assembly as its first argument.
        string program = Environment.ProcessPath!;
        string[] prefix =
            Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(ThisProgram).Assembly.Location] : [];
        return new ProcessStartInfo(program, [.. prefix, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
    }
}
