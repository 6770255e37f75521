using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Files;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Movement;
using Emulator.Host.Formats.Topologies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>A file that a scenario names.</summary>
/// <param name="Key">The dotted key that names it.</param>
/// <param name="Node">The value that the user gave.</param>
/// <param name="File">Its content.</param>
internal sealed record ScenarioInput(string Key, YamlNode Node, InputFile File);

/// <summary>A scenario from a file and the command line, checked, with its files read and its network built.</summary>
internal sealed class LoadedScenario
{
    private readonly YamlMap _root;
    private readonly Func<string, string?, InputFile> _read;
    private readonly ProtocolLibrary? _library;
    private readonly List<ScenarioInput> _inputs = [];
    private readonly List<string> _movementWarnings = [];

    /// <param name="path">The scenario file, or null for the defaults.</param>
    /// <param name="overrides">Applied in order.</param>
    /// <param name="isForPlan">Whether a planner will use it, and so needs the sensors to stay still.</param>
    public LoadedScenario(string? path, IEnumerable<Override> overrides, bool isForPlan = false)
        : this(path is null ? null : YamlReader.Read(InputFile.Read(path)), overrides, InputFile.Read, isForPlan) { }

    /// <param name="document">The scenario, which is left as it is, or null for the defaults.</param>
    /// <param name="overrides">Applied in order.</param>
    /// <param name="read">Gets each file that the scenario names, from its path and where that was given.</param>
    /// <param name="isForPlan">Whether a planner will use it, and so needs the sensors to stay still.</param>
    public LoadedScenario(
        YamlNode? document,
        IEnumerable<Override> overrides,
        Func<string, string?, InputFile> read,
        bool isForPlan = false
    )
    {
        _read = read;
        _root = CopyOfRoot(document);
        foreach (Override change in overrides)
            change.ApplyTo(_root);
        ProtocolInput = ReadFile(
            ProtocolLibrary.Key,
            ScenarioBinder.AssemblyPath(_root.Entries.GetValueOrDefault("protocol"))
        );
        _library = ProtocolInput is null ? null : ProtocolLibrary.Load(ProtocolInput);
        Command = CommandSection.Load(_root.Entries.GetValueOrDefault("protocol"), read);
        if (Command is not null)
        {
            ProtocolInput = new InputFile($"protocol-{Command.Build}.zip", Command.Archive.Bytes());
            _inputs.Add(new ScenarioInput(LoadedCommand.FolderKey, _root.Closest(LoadedCommand.Key), ProtocolInput));
        }

        Scenario given = new ScenarioBinder(_library, Command).Bind(_root);
        MovementInput = ReadFile("mobility.file", given.Mobility?.File);
        TopologyInput = ReadFile("topology.file", given.Topology.File);
        PositionsInput = ReadFile(PositionsFile.Key, given.Topology.Positions);

        // A movement file places its own nodes, unless the scenario describes a network.
        if (MovementInput is not null && given.Topology is { File: null, Generate: null, Nodes: null })
        {
            TopologyInput = MovementInput;
            given = given with { Topology = given.Topology with { File = given.Mobility!.File } };
            _inputs.Add(new ScenarioInput("topology.file", _root.Closest("mobility.file"), MovementInput));
        }

        Table = TopologyInput is null ? null : ReadTopology(TopologyInput, given);
        if (MovementInput is null && Table?.Movement is { } named)
        {
            (given, MovementInput) = TopologyMovement.Follow(given, Table, isForPlan, ReadMovement, _movementWarnings);
            if (MovementInput is not null)
                _inputs.Add(new ScenarioInput("mobility.file", _root.Closest("topology.file"), MovementInput));

            InputFile ReadMovement() =>
                named.Path == TopologyInput!.Path ? TopologyInput : _read(named.Path, named.Where);
        }

        double? range = given.Topology.Range ?? (given.Radio.ReferenceLossDb is null ? Table?.Deployment.Range : null);
        string? source = Table?.Spelling(given.Topology.Source) ?? given.Topology.Source;
        given = given with { Topology = given.Topology with { Range = range, Source = source } };
        if (Table?.Deployment is { Gains: not null } measured)
            given = given with { Radio = WithErrorLocation(() => given.Radio.ForGains(measured.TxPowerDbm)) };
        bool hasMeasuredLinks = Table?.Deployment.MeasuredLinks is not null;
        Setup = WithErrorLocation(() =>
            Build(given.Resolve(hasMeasuredLinks, Table?.Deployment.Ranges is not null)).Validated()
        );
    }

    public RunSetup Setup { get; }

    public Scenario Scenario => Setup.Scenario;

    public Network Network => Setup.Network;

    /// <summary>The topology file, or null for a generated network.</summary>
    public InputFile? TopologyInput { get; }

    /// <summary>What was read from the topology file, or null for a generated network.</summary>
    public TopologyReading? Table { get; }

    /// <summary>The file of positions beside a file of links, or null.</summary>
    public InputFile? PositionsInput { get; }

    public InputFile? MovementInput { get; }

    /// <summary>The protocol's assembly or the archive of its command's files, or null for a built-in one.</summary>
    public InputFile? ProtocolInput { get; }

    /// <summary>The protocol's command, or null if it is none.</summary>
    public LoadedCommand? Command { get; }

    /// <summary>Every file that the scenario names.</summary>
    public IReadOnlyList<ScenarioInput> Inputs => _inputs;

    /// <summary>Warnings about the files that the scenario names.</summary>
    public IEnumerable<string> Warnings()
    {
        if (_library is not null && StaleBuild.SourceNewerThan(ProtocolInput!.Path) is { } source)
        {
            yield return $"{source} has changed since {ProtocolInput.Path} was built. "
                + "Run `dotnet build` to try the change.";
        }

        foreach (string hazard in _library?.Hazards ?? [])
            yield return $"{ProtocolInput!.Path}: {hazard}";
        foreach (string warning in _movementWarnings.Except(Table?.Warnings ?? []))
            yield return warning;
        if (Table is null)
            yield break;
        foreach (string warning in Table.Warnings)
            yield return warning;
        if (TopologyWarnings.OfWeakLinks(TopologyInput!.Path, Scenario, Network) is { } weakLinks)
            yield return weakLinks;
        foreach (string warning in TopologyWarnings.OfSignals(TopologyInput.Path, Scenario, Network))
            yield return warning;
        if (
            !Table.HasKnownUnits
            && TopologyWarnings.OfUnits((PositionsInput ?? TopologyInput).Path, Network) is { } units
        )
        {
            yield return units;
        }
    }

    /// <summary>
    /// Runs an action. If it refuses a scenario key, adds the file and line where that key was given.
    /// </summary>
    public T WithErrorLocation<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (ScenarioException exception)
        {
            YamlNode node = _root.Closest(exception.Key);
            throw ReferenceEquals(node, _root)
                ? new InputException(exception.Message)
                : new InputException(node.Origin.Where, exception.Message);
        }
    }

    private static YamlMap CopyOfRoot(YamlNode? document) =>
        document switch
        {
            YamlMap map => map with { Entries = new(map.Entries) },
            null or YamlScalar { Text: null } => new YamlMap(new Origin("the defaults"), []),
            _ => throw new InputException(
                document.Origin.Where,
                "this is not a scenario, which has keys such as `seed: 1`. "
                    + "For a table of positions, use --topology FILE."
            ),
        };

    /// <summary>
    /// A file may give both positions and links. A radio model that works from positions drops the links.
    /// </summary>
    private TopologyReading ReadTopology(InputFile file, Scenario scenario)
    {
        TopologyReading reading =
            file.Path == MovementInput?.Path
                ? MovementFile.Read(file.Path, file.Text(), scenario.Mobility!.Format).ToTopology()
                : TopologyFile.Read(file, scenario.Topology, scenario.Radio);
        if (scenario.Topology.Channel is not null && !reading.HasChannels)
            throw new InputException(file.Path, "topology.channel is set, but this file's links have no channels.");
        if (PositionsInput is not null)
            reading = WithErrorLocation(() => PositionsFile.AddTo(reading, PositionsInput));
        bool usesPositions =
            scenario.Radio.Model is RadioModel.UnitDisk or RadioModel.LogNormal
            || (scenario.Radio.Model == RadioModel.Sinr && reading.Deployment.Gains is null);
        if (!usesPositions || reading.Deployment is not { Positions: not null, MeasuredLinks: not null })
            return reading;

        // The SINR model can run on measured links too, so its user may expect these to count.
        string warning =
            $"{file.Path}: the links are ignored, because no signal strengths were read from them. "
            + "Under radio.model: sinr the positions give the signals.";
        return reading with
        {
            Deployment = reading.Deployment with { MeasuredLinks = null, Gains = null, NoiseDbm = null, Trace = null },
            Description = reading.Description + "; its links are ignored",
            Warnings = scenario.Radio.Model == RadioModel.Sinr ? [.. reading.Warnings, warning] : reading.Warnings,
        };
    }

    /// <summary>
    /// Reads the file that a key names. A relative path starts from the folder of the file that gives it.
    /// </summary>
    private InputFile? ReadFile(string key, string? path)
    {
        if (path is null)
            return null;
        YamlNode node = _root.Closest(key);
        Origin origin = node.Origin;
        InputFile file = _read(Path.Combine(origin.Folder ?? "", path), origin.IsFile ? origin.Where : null);
        _inputs.Add(new ScenarioInput(key, node, file));
        return file;
    }

    private RunSetup Build(Scenario scenario)
    {
        if (MovementInput is not null)
        {
            MovementTrace movement = MovementFile.Read(
                MovementInput.Path,
                MovementInput.Text(),
                scenario.Mobility!.Format
            );
            var (deployment, legs) = movement.ApplyTo(
                Table?.Deployment ?? NetworkBuilder.Place(scenario),
                isOwn: MovementInput.Path == TopologyInput?.Path
            );
            _movementWarnings.AddRange(movement.Warnings);
            return new RunSetup(scenario, NetworkBuilder.FromDeployment(scenario, deployment))
            {
                Legs = legs,
                MovementPeriodS = movement.PeriodS,
            };
        }

        Network network = Table is null
            ? NetworkBuilder.Generate(scenario)
            : NetworkBuilder.FromDeployment(scenario, Table.Deployment);
        return new RunSetup(scenario, network);
    }
}
