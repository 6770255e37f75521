using System.Globalization;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Tests;

/// <summary>These tests change the culture of every thread, so they run alone.</summary>
[CollectionDefinition(nameof(CultureTests), DisableParallelization = true)]
[Collection(nameof(CultureTests))]
public sealed class CultureTests : IDisposable
{
    private static readonly CultureInfo Commas = new("")
    {
        NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
    };

    public CultureTests() => CultureInfo.DefaultThreadCurrentCulture = Commas;

    public void Dispose() => CultureInfo.DefaultThreadCurrentCulture = null;

    [Fact]
    public async Task A_warning_is_worded_alike_in_any_culture_and_the_caller_keeps_its_own()
    {
        Outcome outcome = await Run(new Script(), broadcasts: 1000);

        Assert.Contains("None of 1,000 broadcasts were complete.", outcome.Json);
        Assert.Contains("1,000 of the broadcasts had not left the source by their deadline.", outcome.Warnings);
        Assert.Equal("0,5", $"{0.5}");
    }

    [Fact]
    public async Task A_violation_is_worded_alike_in_any_culture()
    {
        var script = new Script { Boot = _ => throw new InvalidOperationException($"{1234.5:N1}") };

        Assert.EndsWith("1,234.5", (await Run(script, broadcasts: 1)).Violations[0]);
    }

    [Fact]
    public async Task A_refusal_is_worded_alike_in_any_culture()
    {
        var refusal = await Assert.ThrowsAsync<ScenarioException>(() =>
            new Experiment(new Scenario()) { Sensors = [] }.RunAsync()
        );

        Assert.Contains("5,000,000", refusal.Message);
    }

    private static Task<Outcome> Run(ProtocolSettings protocol, int broadcasts)
    {
        var scenario = new Scenario
        {
            Topology = new()
            {
                Nodes = 2,
                Width = 1,
                Height = 1,
            },
            Protocol = protocol,
            Traffic = new() { Broadcasts = broadcasts },
            Checks = new() { Progress = false },
        };
        return new Experiment(scenario) { Threads = 2 }.RunAsync();
    }
}
