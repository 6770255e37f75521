using System.Text.Json.Nodes;
using Akka.Actor;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;

namespace Emulator.Host.Tests.External;

public sealed class SameResultTests : CommandWorkspace
{
    private const string Network = "topology: {nodes: 40, width: 90, height: 90, range: 30}\n";
    private const string Collect = "pattern: collect, origins: {fraction: 0.2}";
    private const string Faults = """
        faults:
          - {at: 15s, crash: {fraction: 0.2}, for: 12s}
          - {at: 32s, drain: {fraction: 0.3}, amount: 60}
          - {at: 5s, clock: {fraction: 0.5}, drift: 0.01}
        """;

    [ProgramTheory("python3", "cc")]
    [InlineData("", "0s")]
    [InlineData("radio: {mac: csma, loss: 0.1}\nenergy: {initial: 120, charge: all}\n" + Faults, "20ms")]
    public async Task Flooding_in_three_languages_gives_the_same_files(string keys, string jitter)
    {
        Write("s.yaml", $"{Network}traffic: {{broadcasts: 12}}\n{keys}");
        await Execute("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-o", "flood", "flood.c");
        string run = $"run s.yaml --trace --no-report --set protocol.jitter={jitter}";

        JsonNode expected = await Json($"{run} --out csharp --protocol flooding");
        JsonNode python = await Json($"{run} --out python --command [python3,flood.py]");
        JsonNode c = await Json($"{run} --out c --command ./flood");

        Assert.True((long)expected["frames"]!["data"]!["heard"]! > 500);
        Assert.Equal([$"{expected["digest"]}", $"{expected["digest"]}"], [$"{python["digest"]}", $"{c["digest"]}"]);
        foreach (string file in (string[])["broadcasts.csv", "sensors.csv", "events.jsonl", "frames.csv"])
            Assert.All(["python", "c"], folder => Assert.Equal(Read($"csharp/{file}"), Read($"{folder}/{file}")));
        File.Delete(PathOf("flood"));
        Assert.True((bool)(await Json("replay c --threads 2"))["matches"]!);
    }

    [ProgramTheory("python3")]
    [InlineData("energy: {initial: 400, charge: all}\nmobility: {model: waypoint}\n" + Faults, "overheard")]
    [InlineData("radio: {mac: csma, loss: 0.3}\nenergy: {model: cc2420}\n" + Faults, "withdrawn")]
    [InlineData("radio: {model: sinr}\nenergy: {model: cc2420}\n", "signal")]
    [InlineData("radio: {mac: lpl}\nenergy: {model: cc2420}\n" + Faults, "outcome1")]
    [InlineData("radio: {loss: 0.3}\n" + Faults, "readings", Collect)]
    [InlineData("radio: {mac: csma}\n" + Faults, "pattern", "origins: all, arrivals: poisson")]
    public async Task Every_call_does_in_Python_what_it_does_in_CSharp(string keys, string counter, string traffic = "")
    {
        WriteEveryCall(keys, traffic);
        JsonObject python = (await Json("run s.yaml --no-report --command [python3,every_call.py]")).AsObject();

        RunSetup setup = new LoadedScenario(PathOf("s.yaml"), []).Setup;
        setup = setup with { Scenario = setup.Scenario with { Protocol = new EveryCallSettings() } };
        using ActorSystem system = ActorSystems.CreateLocal(isQuiet: true);
        Trial trial = await Trial.RunAsync(system, setup, CancellationToken.None);
        JsonObject csharp = JsonNode.Parse(JsonText.Of(trial.Result))!.AsObject();

        Assert.NotEqual(0, (long)csharp["counters"]![counter]!);
        foreach (string field in csharp.Select(entry => entry.Key).Except(["execution", "protocol_assembly"]))
            Assert.Equal($"{field}: {csharp[field]}", $"{field}: {python[field]}");
    }

    [ProgramTheory("python3")]
    [InlineData("")]
    [InlineData(Collect)]
    public async Task Every_split_and_round_size_gives_the_same_files(string traffic)
    {
        WriteEveryCall("radio: {loss: 0.2}\n" + Faults, traffic);
        const string Run = "run s.yaml --no-report --command [python3,every_call.py]";

        await Json($"{Run} --out one --threads 1");
        await Json($"{Run} --out three --threads 3 --dispatcher standard");
        await Json($"{Run} --out workers --workers 2");
        (
            await StartThrough(["env", "WSNEMU_EVENTS_PER_ROUND=1"], $"{Run} --out single --json".Split(' ')).Finish()
        ).Json();

        Assert.All(["three", "workers", "single"], folder => AssertSameResults("one", folder));
    }

    [ProgramFact("python3")]
    public async Task The_users_hash_seed_changes_nothing()
    {
        string[] run = $"run {Line} --json --no-report --command [python3,misbehaving.py]".Split(' ');
        JsonNode first = (await StartThrough(["env", "PYTHONHASHSEED=1"], run).Finish()).Json();
        JsonNode second = (await StartThrough(["env", "PYTHONHASHSEED=2"], run).Finish()).Json();
        Assert.Equal($"{first["digest"]}", $"{second["digest"]}");
    }

    [ProgramFact("python3")]
    public async Task A_run_that_loses_a_worker_gives_the_same_files()
    {
        WriteEveryCall("energy: {initial: 100000}");
        const string Run =
            "run s.yaml --no-report --json --set traffic.broadcasts=40 --command [python3,every_call.py]";
        (await Wsnemu($"{Run} --out local")).Json();

        RunningCommand cluster = Start($"{Run} --out cluster --workers 2");
        await Until(() => Read("cluster/run.log").Contains("The regions are ready", StringComparison.Ordinal));
        RunningCommand.Signal(ProcessesIn("cluster/run.log", "Started worker process")[0], "KILL");

        Assert.Equal(1, (int)(await cluster.Finish()).Json()["execution"]!["recoveries"]!);
        AssertSameResults("local", "cluster");
    }

    /// <summary>Its declarations are made up, so they are not checked.</summary>
    private void WriteEveryCall(string keys, string traffic = "") =>
        Write(
            "s.yaml",
            $"{Network}traffic: {{broadcasts: 5, {traffic}}}\nchecks: {{backbone: false, progress: false}}\n{keys}"
        );
}
