using System.CommandLine;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.Commands.Options;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Plugins;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;

namespace Emulator.Host.Commands;

internal sealed class ListCommand : CliCommand
{
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _assembly = CliOption.Text(
        "--assembly",
        "FILE",
        "Show the protocols in this .dll of your own, and nothing else."
    );

    private readonly Argument<string?> _scenario = new("scenario")
    {
        Description = "Show only this scenario's protocol, which may be a command of your own.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _command = CliOption.Text(
        "--command",
        "WORDS",
        "Show the protocol of this command, and nothing else. Words are split at spaces, or given as [a, b]."
    );

    public ListCommand()
        : base("list", "Show the protocols, planners and models, with their settings and defaults.")
    {
        Add(_scenario);
        Add(_assembly);
        Add(_command);
        Add(_json);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        string? scenario = arguments.GetValue(_scenario);
        string? assembly = arguments.GetValue(_assembly);
        string? command = arguments.GetValue(_command);
        if (((string?[])[scenario, assembly, command]).Count(given => given is not null) > 1)
            throw new InputException("give only one of a scenario, --assembly and --command.");
        if (assembly is not null)
            PrintProtocols(Protocols(ProtocolLibrary.Load(InputFile.Read(assembly))), arguments.GetValue(_json));
        else if (scenario is not null || command is not null)
            PrintProtocols([ProtocolOf(scenario, command)], arguments.GetValue(_json));
        else
            PrintBuiltIn(arguments.GetValue(_json));
        return Task.FromResult(ExitCode.Done);
    }

    private static void PrintProtocols(IEnumerable<Entry> protocols, bool asJson)
    {
        if (asJson)
            Output.Line(JsonText.Of(new { Protocols = protocols }));
        else
            Print("Protocols", protocols);
    }

    private static Entry ProtocolOf(string? scenario, string? command)
    {
        ProtocolSettings given = new LoadedScenario(scenario, command is null ? [] : [Override.OfCommand(command)])
            .Scenario
            .Protocol;
        ProtocolAttribute protocol = ProtocolCatalog.Describe(given);
        object defaults = given is CommandSettings own
            ? new CommandSettings(own.Command)
            : Activator.CreateInstance(given.GetType())!;
        return new Entry(protocol.Name, protocol.Description, Settings(defaults, "protocol"));
    }

    private static void PrintBuiltIn(bool asJson)
    {
        var listing = new Listing(Protocols(library: null), Planners(), Models());
        if (asJson)
        {
            Output.Line(JsonText.Of(listing));
            return;
        }

        Print("Protocols, for --protocol", WithTuningOnce(listing.Protocols));
        Print("\nPlanners, for plan --algorithm", listing.Planners);
        Print("\nModels and their keys, for --set", listing.Models);
    }

    private static IEnumerable<Entry> Protocols(ProtocolLibrary? library)
    {
        foreach (var (name, type) in ProtocolLibrary.ProtocolsOf(library))
        {
            object defaults = Activator.CreateInstance(type)!;
            yield return new Entry(
                name,
                ProtocolCatalog.DescribeRecord(type).Description,
                Settings(defaults, "protocol")
            );
        }
    }

    private static IEnumerable<Entry> Planners() =>
        PlannerCatalog.All.Select(planner => new Entry(planner.Name, planner.Description, []));

    private static IEnumerable<Entry> Models()
    {
        Scenario defaults = new Scenario { Mobility = new(), Hunt = new() }.Resolve();
        IEnumerable<SettingKey> sections = SettingKey.Of(typeof(Scenario)).Where(key => key.IsSection);
        foreach (SettingKey key in sections.Where(key => key.Name != "protocol"))
            yield return new Entry(key.Name, key.Attribute.Description, Settings(key.Get(defaults)!, key.Name));
        yield return new Entry("faults", "Each has a time and one kind.", Settings(new FaultSettings(), "faults[]"));
    }

    /// <summary>Every elected backbone has the same tuning, so it is moved into an entry of its own.</summary>
    private static IEnumerable<Entry> WithTuningOnce(IEnumerable<Entry> protocols)
    {
        var tuning = new List<Setting>();
        foreach (Entry protocol in protocols)
        {
            tuning.AddRange(protocol.Settings.Where(IsTuning));
            yield return protocol with
            {
                Settings = [.. protocol.Settings.Where(setting => !IsTuning(setting))],
            };
        }

        yield return new Entry(
            "protocol.tuning",
            "For every elected backbone.",
            [.. tuning.DistinctBy(key => key.Key)]
        );
    }

    private static List<Setting> Settings(object defaults, string section)
    {
        var settings = new List<Setting>();
        foreach (SettingKey key in SettingKey.In(defaults))
        {
            string name = $"{section}.{key.Name}";
            object? value = key.Get(defaults);
            if (key.IsSection && defaults is ProtocolSettings && value is not null)
            {
                settings.AddRange(Settings(value, name));
                continue;
            }

            string? text = value is null ? null : SettingText.Of(value);
            settings.Add(new Setting(name, text, [.. key.Choices], key.Attribute.Description));
        }

        return settings;
    }

    private static bool IsTuning(Setting setting) =>
        setting.Key.StartsWith("protocol.tuning.", StringComparison.Ordinal);

    private static void Print(string heading, IEnumerable<Entry> entries)
    {
        Output.Line(heading);
        foreach (Entry entry in entries)
        {
            Output.Line($"\n  {entry.Name}: {entry.Description}");
            foreach (Setting setting in entry.Settings)
            {
                string choices = setting.Choices.Length > 1 ? $"  ({string.Join(" | ", setting.Choices)})" : "";
                string value = setting.Default is null ? "" : $" = {setting.Default}";
                Output.Line($"    {setting.Key}{value}{choices}");
                Output.Line($"        {setting.Description}");
            }
        }
    }

    private sealed record Listing(IEnumerable<Entry> Protocols, IEnumerable<Entry> Planners, IEnumerable<Entry> Models);

    private sealed record Entry(string Name, string Description, List<Setting> Settings);

    private sealed record Setting(string Key, string? Default, string[] Choices, string Description);
}
