using System.CommandLine;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Settings;
using Emulator.Host.Commands.Options;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Commands;

internal sealed class PlanCommand : CliCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly Option<bool> _json = JsonOption();

    public PlanCommand()
        : base("plan", "Run a centralised algorithm on a scenario's network.")
    {
        _scenario = new ScenarioOptions(this);
        _scenario.AddShortForm(
            "--algorithm",
            "NAME",
            "planner.name",
            $"The planner: {Spelling.OneOf(PlannerCatalog.All.Select(planner => planner.Name))}."
        );
        Add(_json);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        LoadedScenario loaded = _scenario.Load(arguments, isForPlan: true);
        PlannerResult result = loaded.WithErrorLocation(() =>
            PlannerCatalog.Of(loaded.Scenario).Run(loaded.Scenario, loaded.Network)
        );
        var topology = TopologyMetrics.Of(loaded.Network);
        Logs.Warn(topology.Warnings(loaded.Network).Concat(result.Warnings));
        if (arguments.GetValue(_json))
        {
            Output.Line(JsonText.Of(result));
        }
        else
        {
            Output.Line(
                $"{loaded.Scenario.Planner.Name}, planned for {Wording.Counted(topology.Nodes, "sensor")} and "
                    + $"{Wording.Counted(topology.Links, "link")}\n"
            );
            Output.Table(result is BoundResult bound ? Rows(bound) : Rows((Plan)result));
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static (string, string)[] Rows(BoundResult bound) =>
        [
            ("Bound", $"{bound.FirstDeathBound:#,0.##} broadcasts that reach every sensor, under any protocol"),
            ("Bottleneck", $"{bound.Bottleneck.Count:N0}: {Output.Abbreviate(bound.Bottleneck, 400)}"),
        ];

    private static IEnumerable<(string, string)> Rows(Plan plan)
    {
        yield return ("Relays", $"{plan.Size:N0}: {Output.Abbreviate(plan.Relays, 400)}");
        yield return ("Cost", $"{SettingText.Of(plan.Cost)} in transmissions for each broadcast");
        if (plan is not { Lifetime: { } lifetime, Backbones: { } backbones })
            yield break;
        yield return ("Served", Wording.Counted(lifetime.Served, "broadcast"));
        yield return ("Lifetime", RunSummary.Describe(lifetime));
        yield return ("Builds", $"{backbones.Count:N0}");
    }
}
