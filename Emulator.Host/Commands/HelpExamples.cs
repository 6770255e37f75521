using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Emulator.Host.Terminal;

namespace Emulator.Host.Commands;

/// <summary>
/// Ends each command's help with examples. A command that has others under it shows the first of each.
/// </summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    /// <summary>Each example belongs to the command that its arguments start with.</summary>
    private static readonly (string Arguments, string Purpose)[] All =
    [
        ("run", "300 sensors under MEBS, until their network falls apart"),
        ("run --topology motes.csv --range 12 --out runs/lab", "your own positions"),
        ("run --protocol flooding --set radio.loss=0.1 --json", "any key, and the result as JSON"),
        ("run site.yaml --workers 2", "a scenario file, on a cluster of processes"),
        ("run --trace --pcap --trace-until 30s", "every frame of the first 30 s, as CSV and for Wireshark"),
        ("plan --algorithm greedy-h", "a small backbone for the default network"),
        ("plan site.yaml --algorithm bound", "the latest that any protocol's first death can be"),
        ("topology --topology motes.csv --range 12", "how a file is read, and what may surprise"),
        ("topology --seed 7 --export network.graphml", "save a generated network"),
        ("sweep example --out runs/example", "a study that comes with wsnemu"),
        ("sweep example --out runs/example --resume", "finish it after an interruption"),
        ("sweep paper-a --seeds 5 --check", "count the runs, and do none"),
        ("hunt site.yaml --runs 20", "try 20 random schedules of faults"),
        ("hunt --set protocol.prune=literal", "find a bug in the paper's rule, and shrink it"),
        ("why runs/lab", "every miss, grouped by cause"),
        ("why runs/lab --sensor 41 --broadcast 17", "where one broadcast stopped on its way to one sensor"),
        ("replay runs/lab", "check that a run repeats"),
        ("replay runs/lab --threads 2", "and that the split does not matter"),
        ("replay runs/killed --out runs/finished", "finish a run that was killed"),
        ("report runs/lab", "write runs/lab/report.html again"),
        ("worker --join 192.168.1.10:7400 --key cluster.key", "work for the `run --listen` at that address"),
        ("key cluster.key", "a key to copy to every machine"),
        ("list", "every protocol, planner and key"),
        ("list --assembly mine/bin/Mine.dll", "the protocols of your own project"),
        ("list mine/scenario.yaml", "the keys of that scenario's protocol, in any language"),
        ("init scenario site.yaml", "a scenario to edit"),
        ("init protocol mine", "a project with a small protocol that works"),
        ("init protocol mine --language python", "the same in Python"),
        ("init protocol my-mebs --from mebs", "one with the source of MEBS"),
        ("init schema scenario.schema.json", "for an editor to check scenarios with"),
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new HelpExamples((HelpAction)option.Action!);
    }

    public static IEnumerable<(string Arguments, string Purpose)> Of(Command command) =>
        command.Subcommands.Count > 0
            ? command.Subcommands.SelectMany(inner => Of(inner).Take(1))
            : All.Where(example => $"{example.Arguments} ".StartsWith(WordsOf(command), StringComparison.Ordinal));

    public override int Invoke(ParseResult parseResult)
    {
        int code = help.Invoke(parseResult);
        if (Of(parseResult.CommandResult.Command).ToArray() is [_, ..] examples)
        {
            Output.Line("Examples:");
            Output.Table(examples.Select(example => ($"wsnemu {example.Arguments}", $"# {example.Purpose}")));
        }

        return code;
    }

    /// <summary>What is typed after <c>wsnemu</c> to name a command, with a space after each word.</summary>
    public static string WordsOf(Command command) =>
        command.Parents.OfType<Command>().SingleOrDefault() is { } parent ? $"{WordsOf(parent)}{command.Name} " : "";
}
