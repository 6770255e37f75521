using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Results;

/// <summary>A new folder that holds a run's inputs and, once the run is over, its result.</summary>
internal sealed class ResultsFolder
{
    public const string ScenarioFile = "scenario.yaml";
    public const string ResultFile = "result.json";

    private const string InputsFolder = "inputs";

    private (string? Topology, string? Positions, string? Movement) _copies;

    private ResultsFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>Refuses an unusable folder before any time is spent on the run.</summary>
    public static void CheckUsable(string path)
    {
        if (path.Length == 0)
            throw new InputException("--out", "the folder's name is empty.");
        if (File.Exists(path))
            throw new InputException($"--out {path}", "this is a file, not a folder.");
        if (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any())
        {
            throw new InputException(
                $"--out {path}",
                "this folder already holds files, and wsnemu overwrites nothing. Choose a new or empty one."
            );
        }
    }

    /// <param name="path">The user's choice, or null for a new folder under <c>runs</c>.</param>
    /// <param name="loaded">The scenario, which is saved with copies of its inputs so that it can run anywhere.</param>
    public static ResultsFolder Create(string? path, LoadedScenario loaded)
    {
        Scenario scenario = loaded.Scenario;
        string? topology = CopyName("topology", loaded.TopologyInput);
        string? positions = CopyName("positions", loaded.PositionsInput);
        string? movement =
            loaded.MovementInput == loaded.TopologyInput ? topology : CopyName("movement", loaded.MovementInput);
        var (folder, claim) = path is null ? ClaimNew(ProtocolCatalog.Describe(scenario.Protocol).Name) : Claim(path);
        folder._copies = (topology, positions, movement);
        using (claim)
            claim.Write(ScenarioWriter.Complete(folder.PointAtCopies(scenario)));
        folder.CopyInput(loaded.TopologyInput, topology);
        folder.CopyInput(loaded.PositionsInput, positions);
        folder.CopyInput(loaded.MovementInput, movement);
        if (loaded.Command is { } command)
            command.Archive.ExtractTo(folder[ScenarioWriter.CommandCopy]);
        else
            folder.CopyInput(loaded.ProtocolInput, ScenarioWriter.AssemblyCopy);
        return folder;
    }

    public string this[string file] => System.IO.Path.Combine(Path, file);

    /// <summary>Returns the scenario with its file paths pointing at this folder's copies.</summary>
    public Scenario PointAtCopies(Scenario scenario) =>
        scenario with
        {
            Topology = scenario.Topology with { File = _copies.Topology, Positions = _copies.Positions },
            Mobility = scenario.Mobility is null ? null : scenario.Mobility with { File = _copies.Movement },
        };

    /// <summary>Writes the result atomically and after the rows, so that a folder with a result is complete.</summary>
    public void WriteResult(RunResult result)
    {
        string draft = this[ResultFile + ".part"];
        File.WriteAllText(draft, JsonText.Of(result) + "\n");
        File.Move(draft, this[ResultFile]);
    }

    /// <summary>Names a copy after its role, because two inputs from different folders may share a name.</summary>
    private static string? CopyName(string role, InputFile? file) =>
        file is null ? null : $"{InputsFolder}/{role}{System.IO.Path.GetExtension(file.Path)}";

    /// <summary>Only one process can create the scenario file, so two runs never share a folder.</summary>
    private static (ResultsFolder, StreamWriter) Claim(string path)
    {
        var folder = new ResultsFolder(path);
        Directory.CreateDirectory(path);
        return (folder, OutputFile.Create(folder[ScenarioFile]));
    }

    private static (ResultsFolder, StreamWriter) ClaimNew(string protocol)
    {
        string stem = System.IO.Path.Combine("runs", $"{DateTime.Now:yyyy-MM-dd-HHmmss}-{protocol}");
        for (int attempt = 1; ; attempt++)
        {
            string path = attempt == 1 ? stem : $"{stem}-{attempt}";
            try
            {
                if (!System.IO.Path.Exists(path))
                    return Claim(path);
            }
            catch (IOException) when (File.Exists(System.IO.Path.Combine(path, ScenarioFile)))
            {
                // Another run took this name a moment ago.
            }
        }
    }

    private void CopyInput(InputFile? file, string? copy)
    {
        if (file is null)
            return;
        Directory.CreateDirectory(this[InputsFolder]);
        File.WriteAllBytes(this[copy!], file.Bytes);
    }
}
