using System.CommandLine;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Hosting;

namespace Emulator.Host.Commands.Options;

/// <summary>The argument and options that say which scenario a command works on.</summary>
internal sealed class ScenarioOptions
{
    private readonly Command _command;
    private readonly List<(Option<string> Option, string Key)> _shortForms = [];
    private readonly Argument<string?> _file;

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Override a scenario key, as in --set protocol.threshold=0.5. Repeatable; the value is YAML.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<string> _protocolCommand = new("--command")
    {
        Description = "The command of a protocol in another language, as in --command \"python3 mine.py\".",
        HelpName = "WORDS",
    };

    public ScenarioOptions(Command command, Argument<string?>? file = null)
    {
        _command = command;
        _file = file
            ?? new("scenario")
            {
                Description = "A YAML or JSON scenario. Without one, the defaults.",
                Arity = ArgumentArity.ZeroOrOne,
            };
        command.Add(_file);
        AddShortForm(
            "--topology",
            "FILE",
            "topology.file",
            "A file of positions or links, in any format that wsnemu reads."
        );
        AddShortForm("--range", "R", "topology.range", "The radio range in metres.");
        AddShortForm(
            "--protocol",
            "NAME",
            "protocol.name",
            "The protocol. Naming another drops the old one's settings."
        );
        AddShortForm("--assembly", "FILE", "protocol.assembly", "The .dll of a protocol of your own.");
        command.Add(_protocolCommand);
        AddShortForm("--seed", "N", "seed", "The seed of every random draw.");
        command.Add(_set);
    }

    public void AddShortForm(string name, string value, string key, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = value };
        _shortForms.Add((option, key));
        _command.Add(option);
    }

    public LoadedScenario Load(ParseResult arguments, bool isForPlan = false)
    {
        var loaded = new LoadedScenario(arguments.GetValue(_file), Overrides(arguments), isForPlan);
        Logs.Warn(loaded.Warnings());
        return loaded;
    }

    public IEnumerable<Override> Overrides(ParseResult arguments)
    {
        IEnumerable<Override> shortForms =
            from form in _shortForms
            let value = arguments.GetValue(form.Option)
            where value is not null
            select new Override(form.Key, new YamlScalar(new Origin($"{form.Option.Name} {value}"), value));
        if (arguments.GetValue(_protocolCommand) is { } words)
            shortForms = shortForms.Append(Override.OfCommand(words));
        return shortForms.Concat((arguments.GetValue(_set) ?? []).Select(Override.Parse));
    }
}
