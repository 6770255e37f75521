using System.Diagnostics;

namespace Emulator.Host.Hosting;

internal static class ThisProgram
{
    /// <summary>How to start wsnemu again as a child, with all three of its streams piped.</summary>
    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        // Under `dotnet wsnemu.dll` the process is dotnet's, and needs to be told the program again.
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
