using System.Collections;
using System.Text;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Writes a scenario as YAML that reads back the same.</summary>
internal static class ScenarioWriter
{
    /// <summary>Where a written scenario looks for a user's protocol.</summary>
    public const string AssemblyCopy = "inputs/protocol.dll";

    /// <summary>Every key that has a value.</summary>
    public static string Complete(Scenario scenario) => Write(scenario, indent: "", comments: false);

    /// <summary>The defaults, with every key explained.</summary>
    public static string Template()
    {
        // Defaults that follow other keys stay commented out, so that they go on following.
        Scenario defaults = new Scenario().Resolve();
        defaults = defaults with { Traffic = new TrafficSettings(), Radio = defaults.Radio with { Model = null } };
        return "# A wsnemu scenario. Every key is optional, and the values here are the defaults.\n\n"
            + Write(defaults, indent: "", comments: true);
    }

    private static string Write(object settings, string indent, bool comments)
    {
        var yaml = new StringBuilder();
        if (settings is ProtocolSettings)
        {
            Comment($"One of: {Spelling.OneOf(ProtocolCatalog.BuiltIn.Keys)}. `wsnemu list` shows their settings.");
            yaml.Append(indent).Append("name: ").Append(ProtocolCatalog.Describe(settings.GetType()).Name).Append('\n');
            if (ProtocolCatalog.BuildOf(settings.GetType()) is not null)
                yaml.Append(indent).Append("assembly: ").Append(AssemblyCopy).Append('\n');
        }

        foreach (SettingKey key in SettingKey.Of(settings.GetType()))
        {
            object? value = key.Get(settings);
            string? text =
                value is null ? null
                : key.IsSection ? "\n" + Write(value, indent + "  ", comments)
                : value is IReadOnlyList<FaultSettings> { Count: > 0 } faults
                    ? "\n" + string.Concat(faults.Select(fault => $"{indent}  - {Flow(fault)}\n"))
                : $" {Flow(value)}\n";
            if (!comments && text is null or "\n")
                continue;
            if (comments && indent.Length == 0 && yaml.Length > 0)
                yaml.Append('\n');
            Comment(
                key.Attribute.Description
                    + (key.Choices.Skip(1).Any() ? $" One of: {Spelling.OneOf(key.Choices)}." : "")
            );
            yaml.Append(indent)
                .Append(
                    text is null
                        ? "# "
                            + $"{key.Name}:{(key.IsSection ? " " + Flow(key.Get(new Scenario { Mobility = new(), Hunt = new() }.Resolve())!) : "")}\n"
                        : $"{key.Name}:{text}"
                );
        }

        return yaml.ToString();

        void Comment(string text)
        {
            if (comments)
                yaml.Append(indent).Append("# ").Append(text).Append('\n');
        }
    }

    private static string Flow(object value) =>
        value switch
        {
            string text => Quoted(text),
            Targets { Ids: { } ids } => Flow(ids),
            RelayChoice { Ids: { } ids } => Flow(ids),
            IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Flow))}]",
            _ when SettingKey.HoldsKeys(value.GetType()) =>
                $"{{{string.Join(", ", SettingKey.Of(value.GetType()).Where(key => key.Get(value) is not null).Select(key => $"{key.Name}: {Flow(key.Get(value)!)}"))}}}",
            _ => SettingText.Of(value),
        };

    /// <summary>With everything that YAML might fold or refuse as an escape.</summary>
    public static string Quoted(string text) =>
        '"'
        + string.Concat(
            text.Select(c =>
                c is '"' or '\\' ? $"\\{c}"
                : char.IsControl(c) || c is '\u2028' or '\u2029' or >= '\uFEFF' ? $"\\u{(int)c:x4}"
                : c.ToString()
            )
        )
        + '"';
}
