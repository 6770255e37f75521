using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.Cluster;

[Collection(nameof(SerialClusterTests))]
public class DispatcherTests : ClusterWorkspace
{
    [Fact]
    public async Task Both_dispatchers_give_the_same_files_on_threads_and_on_workers()
    {
        File.Copy(Path.Combine(Repository, "config", "scenarios", "everything.yaml"), PathOf("everything.yaml"));
        const string Everything = "run everything.yaml --trace";

        await Json($"{Everything} --dispatcher inline --out inline");
        await Json($"{Everything} --dispatcher standard --threads 3 --out threads");
        await Json($"{Everything} --dispatcher standard --workers 2 --out workers");
        JsonNode replay = await Json("replay inline --dispatcher standard --out replayed");

        Assert.True((bool)replay["matches"]!);
        Assert.Contains("Inline", Read("inline/run.log"));
        Assert.All(["threads", "workers", "replayed"], folder =>
        {
            AssertSameResults("inline", folder);
            Assert.Contains("Standard", Read($"{folder}/run.log"));
        });

        // Each worker says which dispatcher its regions' plans name, for the run and again for its fault-free twin.
        Assert.Equal(4, Count(Read("workers/run.log"), "regions, on the Standard dispatcher"));
    }

    [Fact]
    public async Task Sweeps_and_hunts_give_the_same_results_on_the_standard_dispatcher()
    {
        Write("small.yaml", "{topology: {nodes: 30, width: 60, height: 60}, energy: {initial: 100}}");
        Write("study.yaml", "{seeds: 2, scenario: small.yaml}");

        JsonNode inline = await Json("sweep study.yaml --threads 1");
        JsonNode standard = await Json("sweep study.yaml --workers 1 --threads 1 --dispatcher standard");
        JsonNode inlineHunt = await Json("hunt small.yaml --runs 2");
        JsonNode standardHunt = await Json("hunt small.yaml --runs 2 --dispatcher standard");

        Assert.Equal(inline["summary"]!.ToJsonString(), standard["summary"]!.ToJsonString());
        Assert.Equal(inlineHunt.ToJsonString(), standardHunt.ToJsonString());
    }
}
