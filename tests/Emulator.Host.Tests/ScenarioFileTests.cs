using System.Text.Json.Nodes;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Protocols.Dissemination;
using Json.Schema;

namespace Emulator.Host.Tests;

public class ScenarioFileTests : Workspace
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(ScenarioSchema.Text());

    [Theory]
    [InlineData("seed: 1\nseed: 2", ":2: the key \"seed\" is given twice")]
    [InlineData("version: 1\nseed:\u00A02\nradio: {}", ":2: this line has a no-break space")]
    [InlineData("topology:\nrange: 3", ":2: unknown key \"range\". The nearest known key is topology.range.")]
    [InlineData("energy.initial: 3", ":1: unknown key \"energy.initial\". In a file, write the section")]
    [InlineData(
        "protocol:\n  name: flooding\n  threshold: 0.5",
        ":3: unknown key \"protocol.threshold\". The nearest known key for flooding is protocol."
    )]
    [InlineData("protocol: {name: emcds, threshold: 0.5}", "The nearest known key for emcds is")]
    [InlineData("protocol: {name: mbes}", "wan or wu-li, not \"mbes\"")]
    [InlineData("protocol: flooding", "protocol must be a section such as {name: flooding}")]
    [InlineData("protocol:\n\n  threshold: 1.5", ":3: protocol.threshold must be at most 1, not 1.5.")]
    [InlineData("traffic: {interval: 10}", "traffic.interval must be a duration")]
    [InlineData("traffic: {interval: 0.5us}", "whole microseconds")]
    [InlineData("traffic: {interval: 1e20d}", "must be a duration")]
    [InlineData("radio: {latency: 0ms}", "radio.latency must be above 0ms")]
    [InlineData("radio: {loss: 1.1}", "radio.loss must be at most 1")]
    [InlineData("radio: {model: links}", "must be a list of links")]
    [InlineData("radio: {shadowing_db: 3}", "cannot be used with `model: unit-disk`")]
    [InlineData("energy: {model: cc2420, transmit: 3}", "cannot be used with `model: cc2420`")]
    [InlineData("energy: {model: cc2420, initial: 1e7}", "the most that this energy model counts")]
    [InlineData("faults: [{at: 5s}]", "faults.1 must have exactly one of crash")]
    [InlineData("faults:\n- {at: 5s, loss: 1}\n- {loss: 1}", ":3: faults.2 needs `at`")]
    [InlineData("faults:\n- at: 5s\n  loss: 2", ":3: faults.1.loss must be at most 1")]
    [InlineData("faults: [{at: 5s, loss: 1, delay: 1s}]", "exactly one of")]
    [InlineData("faults: [{at: 5s, crahs: [2]}]", "nearest known key is faults.1.crash")]
    [InlineData("faults: [{at: 5s, crash: 2}]", "must be a list of ids")]
    [InlineData("faults: [{at: 5s, crash: [999]}]", "names \"999\", but no sensor has that id")]
    [InlineData("faults: [{at: 5s, crash: [2], drift: 0.1}]", "faults.1.drift cannot be used with `crash`")]
    [InlineData("faults: [{at: 5s, crash: {relays: 1, fraction: 0.5}}]", "must be a list of ids")]
    [InlineData(
        "protocol: {name: flooding}\nfaults: [{at: 5s, crash: {relays: 2}}]",
        ":2: faults.1.crash asks for relays, but the protocol flooding has no backbone"
    )]
    [InlineData("faults: [{at: 5s, drain: [2]}]", "needs `amount`")]
    [InlineData("faults: [{at: 5s, drain: [1], amount: 5}]", "mains powered")]
    [InlineData("faults: [{at: 5s, drain: [2], amount: 5, for: 1s}]", "does not come back")]
    [InlineData("faults: [{at: 5s, cut: [2, 3]}]", "faults.1.cut.1 must be a list")]
    [InlineData("faults: [{at: 5s, cut: [[2, 2]]}]", "no link to cut")]
    [InlineData("faults: [{at: 5s, split: {}}]", "either x or y")]
    [InlineData("faults: [{at: 5s, jam: {x: 1}}]", "x, y and radius")]
    [InlineData("faults: [{at: 5s, clock: [2]}]", "needs `drift`")]
    [InlineData(
        "a: &a [x,x,x,x,x,x,x,x,x]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a]\nc: &c [*b,*b,*b,*b,*b,*b,*b,*b]\nd: "
            + "&d [*c,*c,*c,*c,*c,*c,*c,*c]\ne: &e [*d,*d,*d,*d,*d,*d,*d,*d]\nf: &f [*e,*e,*e,*e,*e,*e,*e,*e]\ng: "
            + "&g [*f,*f,*f,*f,*f,*f,*f,*f]\nh: [*g,*g,*g,*g,*g,*g,*g,*g]",
        "aliases"
    )]
    [InlineData("traffic: {until: broadcasts}", "must say how many")]
    [InlineData("topology: {nodes: 2.5}", "must be a whole number")]
    [InlineData("topology: {range: .nan}", "must be a number")]
    [InlineData("topology:\n  degree: 10\n  width: 5", ":3: topology.width cannot be used with topology.degree")]
    [InlineData("topology: {source: \"0\"}", "no sensor has that id")]
    [InlineData("energy: {receive: 0}", "might never end")]
    [InlineData("energy: {transmit: 0.0000001}", "millionths")]
    [InlineData("version: 2\nwarp: 9", "needs a newer wsnemu")]
    [InlineData("seed: 1\n---\nseed: 2", ":2: a second YAML document")]
    [InlineData("topology: {range: 3", "not valid YAML")]
    [InlineData("seed: 1\ntopology:\n\tnodes: 3", ":3: this is not valid YAML")]
    [InlineData("\n", "the file is empty")]
    [InlineData("seed: *nothing", "no anchor")]
    [InlineData(
        "a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]",
        "nested more than"
    )]
    [InlineData("1 0 0\n2 1 0", "use --topology FILE")]
    public void A_mistake_is_named_with_its_file_and_line(string yaml, string message)
    {
        string error = Assert.Throws<InputException>(() => Load(yaml)).Message;
        Assert.StartsWith(PathOf("s.yaml:"), error);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData("250us", 250)]
    [InlineData("1.5ms", 1_500)]
    [InlineData("2 s", 2_000_000)]
    [InlineData("0.5min", 30_000_000)]
    [InlineData("1h", 3_600_000_000)]
    [InlineData("30d", 2_592_000_000_000)]
    public void Durations_carry_a_unit(string text, long microseconds) =>
        Assert.Equal(new SimTime(microseconds), Load($"traffic: {{interval: {text}}}").Traffic.Interval);

    [Fact]
    public void Json_and_a_file_of_comments_are_scenarios_too()
    {
        Assert.Equal(7, Load("{\n\t\"seed\": 7,\n\t\"traffic\": {\"max_time\": null}\n}").Seed);
        Assert.Equal(new Scenario().Resolve(), Load("# nothing\n"));
    }

    [Fact]
    public void Naming_another_protocol_drops_the_old_settings_and_naming_the_same_keeps_them()
    {
        const string Yaml = "protocol: {threshold: 0.5}";
        Assert.IsType<FloodingSettings>(Load(Yaml, "protocol.name=flooding").Protocol);
        Assert.Equal(new MebsSettings { Threshold = 0.5m }, Load(Yaml, "protocol.name=mebs").Protocol);
        Assert.Equal(new MebsSettings { Reorder = Reorder.Energy }, Load(Yaml, "protocol={reorder: energy}").Protocol);
    }

    [Fact]
    public void The_command_line_can_replace_a_files_generator_or_area()
    {
        const string Yaml = "topology: {generate: uniform, nodes: 50, width: 80, height: 80, range: 30}";
        Assert.Null(Load(Yaml, "topology.degree=15").Topology.Width);
        string file = $"topology.file={PathOf(Write("t.txt", "a 0 0"))}";
        Assert.Null(Load(Yaml, file, "topology.range=3").Topology.Nodes);
        Assert.Contains("--range", Assert.Throws<InputException>(() => Load(Yaml, file)).Message);
        Assert.Equal(7, Load("topology: {range: 7}", file).Topology.Range);
        Assert.Throws<InputException>(() => Load("seed: 1", "topology.width=10", "topology.degree=15"));
    }

    [Fact]
    public void A_written_scenario_reads_back_the_same()
    {
        Write("t.csv", "id,x,y\n\"null \"\"é\\ #😀\",0,0\n");
        Scenario scenario = Load(
            """
            {seed: -9, topology: {file: t.csv, range: 1e-7, source: "null \"é\\ #😀"},
             protocol: {threshold: 0.25, reorder: energy},
             energy: {initial: 12.000001, charge: all}, traffic: {interval: 1500ms, until: first-death, max_time: 2d}}
            """
        );
        Assert.Equal(scenario, Load(ScenarioWriter.Complete(scenario)) with { Faults = scenario.Faults });
    }

    [Fact]
    public void The_shipped_schema_is_the_one_that_the_settings_give() =>
        Assert.Equal(
            ScenarioSchema.Text(),
            File.ReadAllText(Path.Combine(Repository, "config", "schemas", "scenario.schema.json"))
        );

    [Fact]
    public void Every_shipped_scenario_loads_and_fits_the_schema()
    {
        string[] paths = Directory.GetFiles(Path.Combine(Repository, "config", "scenarios"), "*.yaml");
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            Assert.True(Fits(File.ReadAllText(path)));
            Assert.True(Fits(ScenarioWriter.Complete(new LoadedScenario(path, []).Scenario)));
        });
        Assert.True(Fits(ScenarioTemplate.Text()));
    }

    [Theory]
    [InlineData("topology: {rnage: 1}")]
    [InlineData("topology: {range: 0}")]
    [InlineData("traffic: {interval: 10}")]
    [InlineData("protocol: {name: flooding, threshold: 0.5}")]
    public void The_schema_refuses_what_the_command_refuses(string yaml) => Assert.False(Fits(yaml));

    private static bool Fits(string yaml) => Schema.Evaluate(ToJson(YamlReader.Read(yaml, new Origin("test")))).IsValid;

    private static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            YamlMap map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))
            ),
            YamlList list => new JsonArray([.. list.Items.Select(ToJson)]),
            YamlScalar { Text: { } text } => text is "true" or "false" || double.TryParse(text, out _)
                ? JsonNode.Parse(text)
                : text,
            _ => null,
        };

    private Scenario Load(string yaml, params string[] sets) =>
        new LoadedScenario(PathOf(Write("s.yaml", yaml)), sets.Select(Override.Parse)).Scenario;
}
