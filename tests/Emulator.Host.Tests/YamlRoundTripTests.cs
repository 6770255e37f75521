using System.Text;
using CsCheck;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Host.Tests;

public class YamlRoundTripTests
{
    private static readonly Origin Here = new("test");

    /// <summary>Text made of pieces that mean something in YAML, and of any other characters.</summary>
    private static readonly Gen<string> Texts = Gen.OneOf(
            Gen.OneOf("null", "~", "true", "007", "1e3", "---", "...", "😀", ": ", " #", "\r\n", new string('a', 150)),
            Gen.Char["-?:,[]{}#&*!|>'\"%@`\\ \t\n\0\u001A\u007F\u0085\u00A0\u2028\u2029\uFEFF\uFFFE\uFFFFaé1."]
                .Select(c => c.ToString()),
            Gen.Char['\0', '\uD7FF'].Select(c => c.ToString())
        )
        .Array[0, 4]
        .Select(pieces => string.Concat(pieces));

    private static readonly Gen<SimTime> Times = Gen.Long[0, 1_000_000_000_000].Select(time => new SimTime(time));

    [Fact]
    public void Any_text_reads_back_as_a_key_a_value_and_an_item()
    {
        foreach (string text in Texts.Cases(3000))
        {
            var scalar = new YamlScalar(Here, text);
            var section = new YamlMap(Here, new() { [text] = scalar });
            var map = new YamlMap(
                Here,
                new() { ["section"] = section, ["list"] = new YamlList(Here, [scalar, section]) }
            );

            foreach (string yaml in new[] { YamlWriter.Block(map), YamlWriter.Flow(map) })
            {
                YamlNode read = Read(yaml);
                var (key, value) = Assert.Single(((YamlMap)read.Closest("section")).Entries);
                Assert.Equal(
                    (text, text, text),
                    (key, ((YamlScalar)value).Text, ((YamlScalar)read.Closest("list.1")).Text)
                );
                Assert.Equal(text, Assert.Single(((YamlMap)read.Closest("list.2")).Entries).Key);
            }
        }
    }

    [Fact]
    public void Any_written_scenario_reads_back_the_same()
    {
        var cases = Gen.Select(
            Gen.Long,
            Texts.Array[3],
            Gen.Double[1e-12, 1e22],
            Gen.Decimal[0, 1],
            Times,
            Gen.Enum<Reorder>()
        );
        foreach (var (seed, texts, range, share, time, reorder) in cases.Cases(1000))
        {
            FaultSettings crash = new()
            {
                At = time,
                Crash = new() { Ids = texts },
            };
            FaultSettings cut = new()
            {
                At = time,
                Cut =
                [
                    [texts[0], texts[1]],
                ],
                OneWay = true,
            };
            var scenario = new Scenario
            {
                Seed = seed,
                Topology = new()
                {
                    File = texts[0],
                    Source = texts[1],
                    Range = range,
                },
                Radio = new() { Mac = Mac.Ideal },
                Protocol = new MebsSettings { Threshold = share, Reorder = reorder },
                Traffic = new() { Interval = time },
                Faults = [crash, cut],
            };

            Scenario read = new ScenarioBinder(library: null).Bind((YamlMap)Read(ScenarioWriter.Complete(scenario)));

            // Records compare their lists by reference, so the lists are compared on their own.
            Assert.Equal(scenario, read with { Faults = scenario.Faults });
            Assert.Equal(
                [crash, cut],
                [read.Faults[0] with { Crash = crash.Crash }, read.Faults[1] with { Cut = cut.Cut }]
            );
            Assert.Equal(texts, read.Faults[0].Crash!.Ids);
            Assert.Equal(texts[..2], Assert.Single(read.Faults[1].Cut!));
        }
    }

    [Fact]
    public void A_written_scenario_quotes_ids_and_gives_each_fault_a_line()
    {
        var fault = new FaultSettings
        {
            At = SimTime.FromMilliseconds(5000),
            Crash = new() { Ids = [.. Enumerable.Repeat("007", 40)] },
        };

        string yaml = ScenarioWriter.Complete(new Scenario { Faults = [fault] });

        Assert.Contains(
            $"\nfaults:\n  - {{at: 5s, crash: [{string.Join(", ", Enumerable.Repeat("\"007\"", 40))}]}}\n",
            yaml
        );
    }

    [Theory]
    [InlineData("'a b'", "a b")]
    [InlineData("{name: 'mebs',threshold: 0.50}", "{name: mebs, threshold: 0.50}")]
    [InlineData(
        "[{at: 5s, cut: [['1', '-2']]}, {}, [], ~, 'null']",
        "[{at: 5s, cut: [[1, -2]]}, {}, [], null, \"null\"]"
    )]
    [InlineData("[\"é 😀\\t\\\"\", ...a]", "[\"é 😀\\u0009\\\"\", ...a]")]
    public void A_label_in_a_sweeps_tables_keeps_its_released_spelling(string yaml, string label) =>
        Assert.Equal(label, ValueLabel.Of(Read(yaml)));

    /// <summary>Goes through the bytes of a file, as a results folder does.</summary>
    private static YamlNode Read(string yaml) =>
        YamlReader.Read(new InputFile("test.yaml", Encoding.UTF8.GetBytes(yaml)));
}
