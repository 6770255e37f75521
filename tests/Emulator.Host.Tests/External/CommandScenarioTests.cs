using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Emulator.Host.Tests.External;

public sealed partial class CommandScenarioTests : CommandWorkspace
{
    private const string EveryCall = "command: [python3, every_call.py]";

    [ProgramTheory("python3")]
    [InlineData(
        "command: python3 flood.py",
        "s.yaml:1: protocol.command must be a list of a program and its arguments"
    )]
    [InlineData("command: []", "protocol.command must be a list")]
    [InlineData(
        "command: [pythn3, flood.py]",
        "s.yaml:1: the protocol's command needs the program pythn3, which is not on PATH."
    )]
    [InlineData("command: [./flood.py]", "the protocol's program ./flood.py cannot be started: Permission denied.")]
    [InlineData(
        "command: ['python3 flood.py; true']",
        "needs the program python3 flood.py; true, which is not on PATH."
    )]
    [InlineData($"{EveryCall}, folder: nowhere", "nowhere: no such folder.")]
    [InlineData($"{EveryCall}, name: mebs", "protocol.name must be every-call, not \"mebs\"")]
    [InlineData($"{EveryCall}, wiat: 1s", "The nearest known key for every-call is protocol.wait.")]
    [InlineData($"{EveryCall}, wait: 2s", "s.yaml:1: protocol.wait must be at most 1s, not 2s.")]
    [InlineData($"{EveryCall}, nap: often", "protocol.nap must be a number, not \"often\".")]
    [InlineData($"{EveryCall}, label: c", "protocol.label must be one of é, b, not \"c\".")]
    [InlineData($"{EveryCall}, weights: [1, 0]", "protocol.weights must be at least 1, not 0.")]
    public async Task A_bad_section_is_refused_before_the_run(string keys, string message) =>
        (await Wsnemu($"run {Write("s.yaml", $"protocol: {{{keys}}}")}")).AssertRefused(message);

    [ProgramFact("python3")]
    public async Task Traffic_that_a_command_does_not_serve_is_refused() =>
        (await Wsnemu("run --command [python3,flood.py] --set traffic.pattern=collect")).AssertRefused("flood-python");

    [ProgramFact("python3")]
    public Task The_SDKs_own_tests_pass() => Execute("python3", "-m", "unittest", "test_sdk");

    [ProgramFact("python3")]
    public async Task List_shows_a_commands_settings_with_their_defaults()
    {
        JsonNode listing = await Json($"list {Write("s.yaml", $"protocol: {{{EveryCall}, nap: 0.9}}")}");

        Assert.Equal(
            ["wait 20ms", "nap 0.2", "label é", "weights [3, 5]", "withdraws true"],
            listing["protocols"]![0]!["settings"]!.AsArray().Select(key => $"{key!["key"]} {key["default"]}"[9..])
        );
        Assert.Equal($"{listing}", $"{await Json("list --command", "python3 every_call.py")}");
    }

    [ProgramFact("python3")]
    public async Task A_results_folder_replays_without_the_files_that_it_was_made_from()
    {
        Write("lib/step.txt", "3ms");
        Write(
            "mine.py",
            """
            from pathlib import Path
            import flood, wsnemu
            class Mine(flood.Flood):
                name = "mine"
                files = ("lib/step.txt",)
                jitter = 1000 * int((Path(__file__).parent / "lib/step.txt").read_text()[0])
            wsnemu.run(Mine)
            """
        );
        Write("deep/s.yaml", "protocol: {command: [python3, ../mine.py]}");
        JsonNode result = await Json($"run deep/s.yaml {Line} --out r");
        Assert.False(Directory.Exists(PathOf("__pycache__")));
        Assert.False(File.Exists(PathOf("r/inputs/protocol/misbehaving.py")));
        foreach (string file in (string[])["mine.py", "flood.py", "lib/step.txt", "wsnemu/wire.py"])
            File.Delete(PathOf(file));

        Finished replay = await Wsnemu("replay r");
        Write("r/inputs/protocol/lib/step.txt", "4ms");
        Finished edited = await Wsnemu("replay r");

        Assert.Equal(($"The replay matches: digest {result["digest"]}.\n", ""), (replay.Output, replay.Error));
        Assert.Contains("The protocol's files differ", edited.Error, StringComparison.Ordinal);
        Assert.Equal(1, edited.Code);
    }

    [ProgramFact("python3")]
    public async Task A_sweep_on_workers_varies_a_commands_settings_and_each_cell_can_be_run_again()
    {
        Write(
            "study.yaml",
            """
            scenario:
              topology: {nodes: 20, width: 60, height: 60, range: 30}
              traffic: {broadcasts: 3}
              protocol: {command: [python3, flood.py]}
            seeds: 1
            vary:
              protocol.jitter: [0s, 5ms]
            """
        );

        await Json("sweep study.yaml --out s --workers 2");
        File.Delete(PathOf("flood.py"));

        string cell = Directory.GetFiles(PathOf("s/cells")).Order().Last();
        JsonNode again = await Json("run --no-report", cell);
        JsonNode builtIn = await Json("run --no-report --protocol flooding --set protocol.jitter=5ms", cell);
        Assert.Equal($"{builtIn["digest"]}", $"{again["digest"]}");
        Assert.Contains($"{again["digest"]}", Read("s/runs.csv"), StringComparison.Ordinal);
    }

    [ProgramTheory("python3")]
    [InlineData("run")]
    [InlineData("sweep study.yaml")]
    public async Task No_command_goes_to_workers_without_a_key(string verb)
    {
        Write("study.yaml", "{seeds: 1, vary: {topology.range: [35]}}");
        (await Wsnemu($"{verb} --command [python3,flood.py] --listen 127.0.0.1:0 --expect 1 --insecure")).AssertRefused(
            "run no protocol.command"
        );
    }

    [ProgramFact("python3")]
    public async Task A_worker_without_the_interpreter_names_it_before_the_run_starts()
    {
        await Wsnemu("key k");
        RunningCommand run = Start(
            $"run {Line} --out r --command [python3,flood.py] --listen 127.0.0.1:0 --expect 1 --key k"
        );
        await Until(() => Address().IsMatch(run.Error));
        RunningCommand worker = StartThrough(
            ["env", $"PATH={Path.GetDirectoryName(Dotnet)}"],
            ["worker", "--join", Address().Match(run.Error).Value, "--key", "k"]
        );

        Finished finished = await run.Finish();

        const string Message = "the protocol's command needs the program python3, which is not on PATH.";
        Assert.Contains(Message, finished.Error, StringComparison.Ordinal);
        Assert.Equal(3, finished.Code);
        Assert.Empty(Rows("r/broadcasts.csv"));
        await Until(() => worker.Error.Contains(Message, StringComparison.Ordinal));
    }

    [ProgramFact("python3")]
    public async Task Why_explains_a_miss_under_a_command()
    {
        Write("s.yaml", "faults: [{at: 15s, crash: [c]}]");
        await Json($"run s.yaml {Line} --out r --no-report --command [python3,flood.py]");

        JsonNode answer = await Json("why r --sensor d --broadcast 2");

        Assert.Equal(("unreachable", true), ($"{answer["cause"]}", (bool)answer["matches"]!));
    }

    [GeneratedRegex(@"127\.0\.0\.1:[1-9]\d+")]
    private static partial Regex Address();
}
