using System.CommandLine;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Commands.Options;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Topologies;
using Emulator.Host.Hosting;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Commands;

internal sealed class TopologyCommand : CliCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _export = CliOption.Text(
        "--export",
        "FILE",
        "Also write the network as .csv or .graphml."
    );

    public TopologyCommand()
        : base("topology", "Describe a scenario's network.")
    {
        _scenario = new ScenarioOptions(this);
        Add(_export);
        Add(_json);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        LoadedScenario loaded = _scenario.Load(arguments);
        Network network = loaded.Network;
        if (arguments.GetValue(_export) is { } path)
            TopologyExport.Write(network, path);

        var survey = TopologySurvey.Of(loaded.Scenario, network);
        DegreeMetrics degree = survey.Degree;
        Logs.Warn(survey.Warnings);
        if (arguments.GetValue(_json))
        {
            Output.Line(JsonText.Of(survey with { Warnings = [.. loaded.Warnings(), .. survey.Warnings] }));
            return Task.FromResult(ExitCode.Done);
        }

        Output.Line(
            loaded.Table is { } table
                ? $"{loaded.TopologyInput!.Path}, read as {table.Description}\n"
                : $"A generated network ({SettingText.Of(loaded.Scenario.Topology.Generate!)}), "
                    + $"seed {loaded.Scenario.Seed}\n"
        );
        string oneWay = survey.OneWayLinks > 0 ? $", {survey.OneWayLinks:N0} of them one way only" : "";
        Output.Table([
            ("Sensors", $"{survey.Nodes:N0}"),
            ("Links", $"{survey.Links:N0}{RunSummary.AtRange(network)}{oneWay}"),
            ("Components", $"{survey.Components:N0}"),
            ("Degree", $"{degree.Mean:N1} on average, from {degree.Min:N0} to {degree.Max:N0}"),
            ("Source", survey.Source),
            ("Depth", $"{Wording.Counted(network.Depth, "hop")} from the source"),
        ]);
        if (arguments.GetValue(_export) is { } written)
            Output.Line($"\nWrote {written}");
        return Task.FromResult(ExitCode.Done);
    }
}
