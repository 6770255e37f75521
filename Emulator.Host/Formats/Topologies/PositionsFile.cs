using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Files;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies;

/// <summary>
/// Reads <c>topology.positions</c>, and gives its positions to the sensors of a file of links, by id.
/// </summary>
internal static class PositionsFile
{
    public const string Key = "topology.positions";

    public static TopologyReading AddTo(TopologyReading links, InputFile file)
    {
        if (links.Deployment.MeasuredLinks is null)
        {
            throw new ScenarioException(
                Key,
                "goes beside a file of links, but topology.file lists none. Leave it out."
            );
        }

        TopologyReading reading = TopologyFile.Read(
            file,
            new TopologySettings { Format = TopologyFormat.Positions },
            new RadioSettings()
        );
        Deployment placed = reading.Deployment;
        if (placed.Positions is null)
        {
            throw new InputException(
                file.Path,
                $"{Key} names this file, but it does not give every sensor a position."
            );
        }

        List<string> warnings = [.. links.Warnings, .. reading.Warnings];
        Position[] positions = Match(links.Deployment, placed, file.Path, warnings);
        if (links.Deployment.Positions is not null)
            warnings.Add($"{file.Path}: these positions replace those in topology.file.");
        if (UnusedParts(placed).ToArray() is [_, ..] unused)
            warnings.Add($"{file.Path}: only positions are read from {Key}. Ignored: {NameList.Of(unused)}.");
        string description =
            $"{links.Description}; positions from {Path.GetFileName(file.Path)}, read as {reading.Description}";
        return new TopologyReading(links.Deployment with { Positions = positions }, description, warnings)
        {
            HasKnownUnits = reading.HasKnownUnits,
        };
    }

    private static Position[] Match(Deployment links, Deployment placed, string path, List<string> warnings)
    {
        Dictionary<string, Position> positionOfId = placed
            .Ids.Zip(placed.Positions!)
            .ToDictionary(sensor => SensorIds.Normalize(sensor.First), sensor => sensor.Second);
        string[] keys = Array.ConvertAll(links.Ids, SensorIds.Normalize);
        string[] unplaced = [.. links.Ids.Where((_, sensor) => !positionOfId.ContainsKey(keys[sensor]))];
        if (unplaced.Length > 0)
        {
            throw new InputException(
                path,
                $"{unplaced.Length:N0} of the {keys.Length:N0} sensors of topology.file have no position here: "
                    + $"{NameList.Of(unplaced)}. Add them. "
                    + $"Ids are matched as text, and this file has {NameList.Of(placed.Ids)}."
            );
        }

        HashSet<string> linked = [.. keys];
        string[] unlinked = [.. placed.Ids.Where(id => !linked.Contains(SensorIds.Normalize(id)))];
        if (unlinked.Length > 0)
        {
            warnings.Add(
                $"{path}: {unlinked.Length:N0} of the sensors here are not in topology.file, and are left out: "
                    + $"{NameList.Of(unlinked)}."
            );
        }

        return Array.ConvertAll(keys, key => positionOfId[key]);
    }

    private static IEnumerable<string> UnusedParts(Deployment placed)
    {
        if (placed.Batteries is not null)
            yield return "energies";
        if (placed.MeasuredLinks is not null)
            yield return "links";
        if (placed.Ranges is not null || placed.Range is not null)
            yield return "ranges";
    }
}
