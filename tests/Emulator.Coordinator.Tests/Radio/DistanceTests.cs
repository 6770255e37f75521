using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Tests.Radio;

public class DistanceTests
{
    [Fact]
    public async Task The_far_receiver_repeats_first_and_its_copy_cancels_the_near_one()
    {
        Scenario scenario = RadioLab.Scenario(new DistanceSettings { Copies = 2 }, RadioLab.Sinr, 20);

        Recording run = await RadioLab.Run(scenario, new(0, 0), new(20, 0), new(85, 0));

        Assert.Equal([20, 0, 20], run.Sensors.Select(sensor => sensor.DataSent));
    }

    [Fact]
    public void A_radio_without_signal_strength_is_refused()
    {
        var scenario = new Scenario { Protocol = new DistanceSettings() };

        Assert.Contains("needs signal strength", Assert.Throws<ScenarioException>(() => scenario.Resolve()).Message);
    }
}
