using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>Every sensor's remaining energy and its costs per broadcast, in quanta.</summary>
internal sealed class BatteryLevels
{
    private readonly Network _network;

    public BatteryLevels(Network network, Scenario scenario)
    {
        var prices = new PriceList(scenario);
        IEnumerable<int> sensors = Enumerable.Range(0, network.Count);
        _network = network;
        Remaining = [.. sensors.Select(sensor => network.InitialEnergy(sensor, scenario.Energy).Quanta)];
        ReceiveCost = prices.OfBroadcast(network.Model.Range(0)).Receive.Quanta;
        RelayCost =
        [
            .. sensors.Select(sensor => ReceiveCost + prices.OfBroadcast(network.Model.Range(sensor)).Transmit.Quanta),
        ];
    }

    public long[] Remaining { get; }

    public long ReceiveCost { get; }

    /// <summary>What receiving and transmitting a broadcast costs each sensor.</summary>
    public long[] RelayCost { get; }

    public bool IsAlive(int sensor) =>
        sensor == _network.Source || (_network.IsReachable(sensor) && Remaining[sensor] >= ReceiveCost);

    public bool CanRelay(int sensor) => sensor == _network.Source || Remaining[sensor] >= RelayCost[sensor];

    public int AliveDegree(int sensor)
    {
        int alive = 0;
        foreach (int neighbour in _network.Links.TwoWay.Listeners(sensor))
            alive += IsAlive(neighbour) ? 1 : 0;
        return alive;
    }
}
