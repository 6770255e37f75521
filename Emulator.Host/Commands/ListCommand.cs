using System.CommandLine;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Plugins;
using Emulator.Host.Terminal;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands;

internal sealed class ListCommand : CliCommand
{
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _assembly = new("--assembly")
    {
        Description = "Show the protocols in this .dll of your own, and nothing else.",
        HelpName = "FILE",
    };

    public ListCommand()
        : base("list", "Show the protocols, planners and models, with their settings and defaults.")
    {
        Add(_assembly);
        Add(_json);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        Scenario defaults = new Scenario { Mobility = new(), Hunt = new() }.Resolve();
        ProtocolLibrary? library = arguments.GetValue(_assembly) is { } path
            ? ProtocolLibrary.Load(InputFile.Read(path))
            : null;
        Entry[] protocols =
        [
            .. ProtocolLibrary
                .ProtocolsOf(library)
                .Select(protocol => new Entry(
                    protocol.Key,
                    ProtocolCatalog.Describe(protocol.Value).Description,
                    Settings(Activator.CreateInstance(protocol.Value)!, "protocol")
                )),
        ];
        Entry[] planners = [.. PlannerCatalog.All.Select(planner => new Entry(planner.Name, planner.Description, []))];
        Entry[] models =
        [
            .. SettingKey
                .Of(typeof(Scenario))
                .Where(key => key.IsSection && key.Name != "protocol")
                .Select(key => new Entry(key.Name, key.Attribute.Description, Settings(key.Get(defaults)!, key.Name))),
            new Entry("faults", "Each has a time and one kind.", Settings(new FaultSettings(), "faults[]")),
        ];
        if (arguments.GetValue(_json))
        {
            Output.Line(
                library is null
                    ? JsonText.Of(
                        new
                        {
                            protocols,
                            planners,
                            models,
                        }
                    )
                    : JsonText.Of(new { protocols })
            );
        }
        else if (library is not null)
        {
            Print("Protocols, for --protocol", protocols);
        }
        else
        {
            // Every elected backbone has the same tuning, so it is shown once.
            Print(
                "Protocols, for --protocol",
                [
                    .. protocols.Select(protocol =>
                        protocol with
                        {
                            Settings = [.. protocol.Settings.Where(key => !IsTuning(key))],
                        }
                    ),
                    new Entry(
                        "protocol.tuning",
                        "For every elected backbone.",
                        [
                            .. protocols
                                .SelectMany(protocol => protocol.Settings)
                                .Where(IsTuning)
                                .DistinctBy(key => key.Key),
                        ]
                    ),
                ]
            );
            Print("\nPlanners, for plan --algorithm", planners);
            Print("\nModels and their keys, for --set", models);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static Setting[] Settings(object defaults, string section) =>
        [
            .. SettingKey
                .Of(defaults.GetType())
                .SelectMany(key =>
                    key.IsSection && defaults is ProtocolSettings && key.Get(defaults) is { } inner
                        ? Settings(inner, $"{section}.{key.Name}")
                        :
                        [
                            new Setting(
                                $"{section}.{key.Name}",
                                key.Get(defaults) is { } value ? SettingText.Of(value) : null,
                                [.. key.Choices],
                                key.Attribute.Description
                            ),
                        ]
                ),
        ];

    private static bool IsTuning(Setting setting) =>
        setting.Key.StartsWith("protocol.tuning.", StringComparison.Ordinal);

    private static void Print(string heading, Entry[] entries)
    {
        Output.Line(heading);
        foreach (Entry entry in entries)
        {
            Output.Line($"\n  {entry.Name}: {entry.Description}");
            foreach (Setting setting in entry.Settings)
            {
                string choices = setting.Choices.Length > 1 ? $"  ({string.Join(" | ", setting.Choices)})" : "";
                Output.Line(
                    $"    {setting.Key}{(setting.Default is null ? "" : $" = {setting.Default}")}{choices}\n  "
                        + $"      {setting.Description}"
                );
            }
        }
    }

    private sealed record Entry(string Name, string Description, Setting[] Settings);

    private sealed record Setting(string Key, string? Default, string[] Choices, string Description);
}
