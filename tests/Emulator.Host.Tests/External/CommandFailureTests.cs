using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.External;

public sealed class CommandFailureTests : CommandWorkspace
{
    private const string Misbehave =
        $"run {Line} --out r --no-report --command [python3,misbehaving.py] --set protocol.how=";
    private const string AtSensorC = "Violation of protocol at 20.002 s (sensors: c): The protocol";

    [ProgramTheory("python3")]
    [InlineData("raise", " threw KeyError: 'no such neighbour'", "File \"misbehaving.py\", line 56, in misbehave")]
    [InlineData("sys-exit", " threw SystemExit: 4", "sys.exit(4)")]
    [InlineData("field", " threw TypeError: Data.word must be of type str, not 1.5", "in misbehave")]
    [InlineData("exit", "'s command exited with code 7.", "last words")]
    [InlineData("segfault", "'s command exited with code 139.", "in misbehave")]
    [InlineData("loop", "'s command does not reply within 20 s.", "time.sleep(0.05)")]
    [InlineData(
        "transmit",
        "'s command wrote a bad action: It transmits without bound",
        "`[\"transmit\",2,[\"data\",2,"
    )]
    [InlineData("timers", " threw InvalidOperationException: More than 10000 timers", "without time passing")]
    [InlineData(
        "forge",
        "'s command wrote a bad action: this sensor has not been given broadcast 3",
        "`[\"deliver\",2,3]`"
    )]
    public async Task A_failure_in_a_handler_names_the_sensor_the_time_and_the_place(
        string how,
        string message,
        string detail
    )
    {
        Finished run = await Wsnemu(Misbehave + how);

        Assert.Contains(AtSensorC + message, run.Output, StringComparison.Ordinal);
        Assert.Contains(detail, run.Output, StringComparison.Ordinal);
        Assert.Equal(1, run.Code);
        Assert.Equal("violation", (string)JsonNode.Parse(Read("r/result.json"))!["ended"]!);
    }

    [ProgramTheory("python3")]
    [InlineData("hello;", "wrote a bad line: it is not valid JSON at byte 1. The line was `hello`")]
    [InlineData("{\"round\":2,\"act", "exited with code 0, in the middle of the line `{\"round\":2,\"act`")]
    [InlineData("{\"round\":1,\"actions\":[]};", "wrote a bad line: the reply to round 2 was due")]
    [InlineData("long", "wrote a bad line: it is longer than 16 MiB. The line was `xxxx")]
    [InlineData("flood", "wrote a bad line: it has more lines with \"more\" than the round has events")]
    [InlineData("sleep", "does not reply within 20 s.")]
    public async Task A_broken_wire_is_a_violation_that_quotes_the_line(string how, string message)
    {
        Finished run = await Wsnemu($"run {Line} --out r --no-report --command", $"[python3, bad_wire.py, '{how}']");

        Assert.Contains(
            $"at 10 s (sensors: a): The protocol's command {message}",
            run.Output,
            StringComparison.Ordinal
        );
        Assert.Equal(1, run.Code);
        Assert.DoesNotContain(ProcessesIn("r/run.log", "Started the protocol"), IsRunning);
    }

    [ProgramTheory("python3")]
    [InlineData("print('starting'); 1/0", "exited with code 1.\n", "ZeroDivisionError")]
    [InlineData("while True: print('y')", "none of its first 1,000 lines has the key \"wire\"", "`y`")]
    [InlineData(
        "print('{\"wire\": 2, \"new\": 1}')",
        "speaks version 2 of the wire, and this wsnemu speaks 1",
        "s.yaml:1"
    )]
    public async Task A_command_that_cannot_describe_itself_fails_before_the_run(
        string code,
        string message,
        string detail
    )
    {
        Write("early.py", code);
        Finished run = await Wsnemu($"run {Write("s.yaml", "protocol: {command: [python3, early.py]}")} --out r");

        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.Contains(detail, run.Error, StringComparison.Ordinal);
        Assert.Equal(1, run.Code);
        Assert.False(Directory.Exists(PathOf("r")));
    }

    [ProgramFact("python3")]
    public async Task What_a_protocol_prints_goes_to_the_log_up_to_a_limit_and_changes_nothing()
    {
        JsonNode printing = await Json(Misbehave + "print");
        JsonNode quiet = await Json($"run {Line} --no-report --command [python3,misbehaving.py]");

        Assert.Equal($"{quiet["digest"]}", $"{printing["digest"]}");
        Assert.Empty(quiet["warnings"]!.AsArray());
        string log = Read("r/run.log");
        Assert.All(["printed while loading", "a stray print", "written past Python", "the rest are left out"], text =>
            Assert.Contains(text, log, StringComparison.Ordinal)
        );
        Assert.InRange(log.Split('\n').Length, 10_000, 10_100);
    }

    [ProgramFact("python3")]
    public async Task On_workers_a_crash_is_reported_alike_and_what_was_printed_reaches_the_log()
    {
        Finished run = await Wsnemu(Misbehave + "exit --workers 2");

        Assert.Contains(AtSensorC + "'s command exited with code 7.", run.Output, StringComparison.Ordinal);
        Assert.Contains("The protocol printed: last words", Read("r/run.log"), StringComparison.Ordinal);
        Assert.Equal(1, run.Code);
    }

    [ProgramFact("python3")]
    public async Task State_that_sensors_share_is_named_in_the_results_warnings()
    {
        JsonNode result = await Json(Misbehave + "share --set traffic.broadcasts=8");

        Assert.Equal(
            ["Misbehaving.everyone", "The state of the `random` module"],
            result["warnings"]!.AsArray().Select(warning => $"{warning}".Split(" changes during the run")[0])
        );
    }

    [ProgramFact("python3")]
    public async Task A_command_that_ignores_its_input_does_not_outlive_a_killed_run()
    {
        Directory.CreateDirectory(PathOf("tmp"));
        string[] arguments = $"run {Line} --out r --command [python3,bad_wire.py,sleep]".Split(' ');
        RunningCommand run = StartThrough(["env", $"TMPDIR={PathOf("tmp")}"], arguments);
        await Until(() => ProcessesIn("r/run.log", "looping in process").Length > 0);
        int command = ProcessesIn("r/run.log", "looping in process")[0];
        Assert.True(IsRunning(command));
        Assert.Single(Directory.GetDirectories(PathOf("tmp"), "wsnemu-protocol-*"));

        run.Signal("KILL");

        await Until(() => !IsRunning(command) && Directory.GetDirectories(PathOf("tmp"), "wsnemu-protocol-*") is []);
    }
}
