using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>The file that <c>wsnemu init scenario</c> writes: the defaults, with a comment on every key.</summary>
internal static class ScenarioTemplate
{
    private const string Header = "# A wsnemu scenario. Every key is optional, and the values here are the defaults.";

    /// <summary>Holds the sections that are off by default, so that their comments can show their keys.</summary>
    private static readonly Scenario WithOptionalSections = new Scenario { Mobility = new(), Hunt = new() }.Resolve();

    public static string Text()
    {
        // A default that depends on other keys is left commented out, so that it still follows them after an edit.
        Scenario defaults = new Scenario().Resolve();
        defaults = defaults with { Traffic = new TrafficSettings(), Radio = defaults.Radio with { Model = null } };
        IEnumerable<string> sections = SettingKey
            .Of(typeof(Scenario))
            .Select(key => string.Join('\n', Lines(key, defaults)));
        return string.Join("\n\n", sections.Prepend(Header)) + "\n";
    }

    private static IEnumerable<string> Lines(SettingKey key, object settings)
    {
        string choices = key.Choices.Count() > 1 ? $" One of: {Spelling.OneOf(key.Choices)}." : "";
        string comment = $"# {key.Attribute.Description}{choices}";
        return key.Get(settings) switch
        {
            null when key.IsSection && settings is Scenario =>
            [
                comment,
                $"# {key.Name}: {ScenarioWriter.OneLine(key.Get(WithOptionalSections)!)}",
            ],
            null => [comment, $"# {key.Name}:"],
            var section when key.IsSection =>
            [
                comment,
                $"{key.Name}:",
                .. SectionLines(section).Select(line => "  " + line),
            ],
            var value => [comment, ScenarioWriter.Entry(key.Name, value).TrimEnd('\n')],
        };
    }

    private static IEnumerable<string> SectionLines(object section)
    {
        if (section is ProtocolSettings)
        {
            string names = Spelling.OneOf(ProtocolCatalog.BuiltIn.Keys);
            yield return $"# One of: {names}. `wsnemu list` shows their settings.";
            yield return $"name: {ProtocolCatalog.DescribeRecord(section.GetType()).Name}";
        }

        foreach (string line in SettingKey.Of(section.GetType()).SelectMany(key => Lines(key, section)))
            yield return line;
    }
}
