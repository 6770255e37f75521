using System.Text.Json.Nodes;
using Emulator.Coordinator.Scenarios;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

public class MeasuredSignalTests : TopologyWorkspace
{
    [Fact]
    public void Tossim_gains_and_noise_floors_give_the_links_of_the_sinr_model()
    {
        LoadedScenario loaded = Load(File.ReadAllText(Fixture("tossim.txt")));

        // The signal from 0 to 2 is 6 dB under that sensor's own noise, and only interferes.
        Assert.Equal(RadioModel.Sinr, loaded.Scenario.Radio.Model);
        Assert.Equal("0>1 1>0 1>2 2>1", Links(loaded.Network));
        Assert.Equal([-105, -105, -98], loaded.Network.Deployment.NoiseDbm!);
    }

    [Fact]
    public void Repeated_rssi_rows_give_their_mean_in_decibels()
    {
        LoadedScenario loaded = Load(File.ReadAllText(Fixture("rssi.csv")), "radio.model=sinr");

        Assert.Equal([(0, 1, -82), (1, 0, -81)], loaded.Network.Deployment.Gains!.Where(gain => gain.To < 2));
        Assert.Equal("a>b b>a", Links(loaded.Network));
    }

    [Theory]
    [InlineData("gain 0 1 -70\ngain 1 0 -70\ngain 1 2 70\n", "in:3: the gain is 70 dB")]
    [InlineData("gain 0 1 -70\ngain 1 0 -70\ngain 1 2\n", "in:3: write this line as")]
    [InlineData("gian 0 1 -70\ngain 1 0 -70\ngain 1 2 -70\n", "in:1: this line begins with")]
    [InlineData("src,dst,rssi\na,b,180\n", "in:2: the rssi is 180")]
    [InlineData("-98\n-97\n-98\n-40\n", "TOSSIM noise trace")]
    public void A_signal_that_cannot_be_is_refused(string text, string message) =>
        AssertRefused(text, message, "radio.model=sinr");

    [Fact]
    public void An_rssi_column_is_ignored_without_the_sinr_model_and_a_warning_says_how_to_use_it()
    {
        LoadedScenario loaded = Load(File.ReadAllText(Fixture("rssi.csv")));

        Assert.Equal("a>b b>a b>c c>b", Links(loaded.Network));
        Assert.Contains("set radio.model=sinr", Assert.Single(loaded.Warnings()));
    }

    [Fact]
    public void Gains_need_the_sinr_model() =>
        AssertRefused(File.ReadAllText(Fixture("tossim.txt")), "need `sinr`", "radio.model=links");

    [Theory]
    [InlineData(11, "a>b:0.5")]
    [InlineData(26, "a>b:0.66667 b>a")]
    public void One_channel_of_a_k7_trace_can_be_chosen(int channel, string links) =>
        Assert.Equal(
            links,
            Links(Load(File.ReadAllText(Fixture("two-channels.k7")), $"topology.channel={channel}").Network)
        );

    [Theory]
    [InlineData("topology.channel=12", "names only 11")]
    [InlineData("radio.follow_trace=true", "k7")]
    public void Keys_for_a_trace_are_refused_where_they_cannot_apply(string key, string message) =>
        AssertRefused(
            File.ReadAllText(Fixture(key.Contains("channel") ? "two-channels.k7" : "rssi.csv")),
            message,
            key
        );

    [Theory]
    [InlineData("links")]
    [InlineData("sinr")]
    public async Task A_followed_link_is_down_from_one_row_to_the_next(string model)
    {
        JsonNode result = await Json(
            $"run --protocol flooding --set radio.model={model} --set topology.channel=26 "
                + "--set radio.follow_trace=true --set traffic.broadcasts=10 --out followed --topology",
            Fixture("two-channels.k7")
        );

        // The broadcasts at 50, 60 and 70 s find the link down.
        Assert.Equal(7, (int)result["broadcasts"]!["complete"]!);
        Assert.True((bool)(await Json("replay followed"))["matches"]!);
    }
}
