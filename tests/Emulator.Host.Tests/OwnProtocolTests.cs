using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Settings;
using Emulator.Host.Templates;

namespace Emulator.Host.Tests;

/// <summary>Projects that `init protocol` writes outside the checkout, built as a user would build them.</summary>
public class OwnProtocolTests : Workspace
{
    private const string Short = "--set traffic.broadcasts=5";

    [Fact]
    public async Task The_sample_builds_runs_alone_and_on_two_workers_with_one_digest_and_replays_without_its_project()
    {
        await Build("Quiet Flood");

        JsonNode alone = await Json($"run {Short} --out alone --set protocol.wait=20ms", "Quiet Flood/scenario.yaml");
        JsonNode distributed = await Json(
            $"run {Short} --out spread --set protocol.wait=20ms --workers 2",
            "Quiet Flood/scenario.yaml"
        );
        File.SetLastWriteTimeUtc(
            PathOf("Quiet Flood/SelfPruning.cs"),
            File.GetLastWriteTimeUtc(PathOf("Quiet Flood/bin/QuietFlood.dll")).AddMinutes(1)
        );
        Assert.Contains(
            "SelfPruning.cs has changed since",
            (await Wsnemu("topology", "Quiet Flood/scenario.yaml")).Error,
            StringComparison.Ordinal
        );
        Directory.Delete(PathOf("Quiet Flood"), recursive: true);

        Assert.Equal(
            ("quiet-flood", 5, 2),
            (
                (string?)alone["protocol"],
                (int)alone["broadcasts"]!["complete"]!,
                (int)distributed["execution"]!["workers"]!
            )
        );
        Assert.Equal((string?)alone["digest"], (string?)distributed["digest"]);
        Assert.True((bool)(await Json("replay alone"))["matches"]!);

        const string Copy = "--assembly alone/inputs/protocol.dll";
        Assert.Contains("protocol.wait = 50ms", (await Wsnemu($"list {Copy}")).Output, StringComparison.Ordinal);
        (await Wsnemu($"run {Copy} --set protocol.wait=11s")).AssertRefused("protocol.wait must be at most 10s");
        (await Wsnemu($"run {Copy} --set protocol.wiat=1s")).AssertRefused("protocol.wait");
        (await Wsnemu($"run {Copy} --listen 127.0.0.1:0 --expect 1 --insecure")).AssertRefused(
            "workers load no protocol.assembly"
        );
    }

    [Fact]
    public async Task Every_built_in_compiles_against_the_public_api_alone_and_gives_its_own_digest()
    {
        string[] others = [.. ProtocolCatalog.BuiltIn.Keys.Except(["mebs", "static"])];

        // One project holds them all, since a build takes seconds. Each keeps its own namespace.
        foreach (string name in others)
            WriteSourceOf(name, $"others/{name}");

        await Build("mine", "--from mebs", () =>
        {
            Directory.Move(PathOf("others"), PathOf("mine/others"));
            Write(
                "mine/Hazard.cs",
                "internal static class Hazard { public static int Shared = new Random().Next(); "
                    + "public static readonly int[] Seen = [0]; }"
            );
        });

        Finished own = await Wsnemu($"run mine/scenario.yaml --protocol mine {Short} --json --out own");
        Assert.Equal((string?)(await Json($"run {Short}"))["digest"], (string?)own.Json()["digest"]);
        Assert.Contains("Hazard.Shared is static and can change", own.Error, StringComparison.Ordinal);
        Assert.Contains("Hazard.Seen is static and can change", own.Error, StringComparison.Ordinal);
        Assert.Contains("uses System.Random", own.Error, StringComparison.Ordinal);
        Assert.Equal(
            others.Length + 1,
            (await Json("list --assembly mine/bin/Mine.dll"))["protocols"]!.AsArray().Count
        );
        (await Wsnemu("run mine/scenario.yaml")).AssertRefused("protocol.name must say which");

        JsonNode record = JsonNode.Parse(Read("own/result.json"))!;
        record["protocol_assembly"] = "another";
        Write("own/result.json", record.ToJsonString());
        Assert.Contains("assembly differs", (await Wsnemu("replay own")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_copy_holds_only_the_files_that_its_protocol_needs()
    {
        var sources = new ProtocolProject("mine", "counter")
            .Files()
            .Select(file => file.Path)
            .Where(path => path.EndsWith(".cs", StringComparison.Ordinal));

        Assert.Equal(["tests/DeliveryTests.cs", "Counter.cs", "Dissemination/Repeater.cs", "Common/Data.cs"], sources);
    }

    [Theory]
    [InlineData("run --assembly notes.txt", "not a .NET assembly")]
    [InlineData("run --assembly missing.dll", "no such file")]
    [InlineData("run --protocol mine", "needs protocol.assembly too")]
    [InlineData("init protocol .", "overwrites nothing")]
    [InlineData("init protocol new --from olsr", "must be balanced")]
    [InlineData("run --protocol static --set protocol.relays=[301]", "no sensor has that id")]
    [InlineData("run --protocol static --set protocol.relays=bound", "or one of emcds")]
    public async Task A_mistake_gets_a_message(string arguments, string message)
    {
        Write("notes.txt", "not code");

        (await Wsnemu(arguments)).AssertRefused(message);
    }

    private void WriteSourceOf(string builtIn, string folder)
    {
        foreach (var (path, bytes) in new ProtocolProject(builtIn, builtIn).Files())
        {
            if (!path.EndsWith(".cs", StringComparison.Ordinal))
                continue;
            string text = Encoding.UTF8.GetString(bytes);
            Write($"{folder}/{path}", path == "tests/DeliveryTests.cs" ? SettingsExpressionOf(text) : text);
        }
    }

    /// <summary>Cuts a test down to where it names the protocol's settings, which compiles without xunit.</summary>
    private static string SettingsExpressionOf(string test)
    {
        string header = Regex.Match(test, "namespace .*;").Value;
        string settings = Regex.Match(test, @"new [\w.]+Settings\(\)").Value;
        return $"{header} internal static class DeliveryTests {{ public static object Settings() => {settings}; }}";
    }

    private async Task Build(string folder, string from = "", Action? edit = null)
    {
        Assert.Equal(0, (await Wsnemu($"init protocol {from}".Trim(), folder)).Code);
        edit?.Invoke();
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using var build = new RunningCommand(
            new ProcessStartInfo(dotnet, ["build", folder, "--disable-build-servers", "-warnaserror"])
            {
                WorkingDirectory = Folder,
            }
        );
        Finished built = await build.Finish();
        Assert.True(built.Code == 0, built.Output);
    }
}
