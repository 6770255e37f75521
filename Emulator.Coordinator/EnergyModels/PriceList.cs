using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>
/// Turns a resolved scenario's energy model into the costs that a sensor of a given range pays. docs/energy.md has the
/// sources of the constants.
/// </summary>
internal sealed class PriceList(Scenario scenario)
{
    private const double ElectronicsPicojoulesPerBit = 50_000;
    private const double AmplifierPicojoulesPerBitAndSquareMetre = 100;
    private const double FreeSpacePicojoulesPerBitAndSquareMetre = 10;
    private const double MultipathPicojoulesPerBitAndMetreToTheFourth = 0.0013;

    /// <summary>The limit on a cost that is computed from the range, for a frame or for a byte.</summary>
    private const double MaxComputedQuanta = 1e17;

    private readonly EnergySettings _energy = scenario.Energy;

    /// <summary>The size of a broadcast's frame, whose cost decides whether a sensor is alive and can relay.</summary>
    private readonly int _dataFrameBytes = scenario
        .ToRadioConfig(hasWeakLinks: false)
        .BytesOnAir(FrameMeter.HeaderBytes + scenario.Traffic.PayloadBytes);

    private readonly PhyConfig _phy = scenario.ToRadioConfig(hasWeakLinks: false).Phy;

    private bool ChargesEveryFrame => _energy.Charge == Charge.All;

    /// <exception cref="ScenarioException">One broadcast would cost more than can be counted.</exception>
    public EnergyCosts For(double range)
    {
        EnergyCosts costs = Costs(range, attenuationDb: 0);
        if (scenario.Radio.Model == RadioModel.Sinr && _energy.Model != EnergyModel.Unit)
        {
            IEnumerable<int> attenuations = Enumerable.Range(0, ProtocolContract.MaxAttenuationDb + 1);
            costs = costs with { TransmitByAttenuation = [.. attenuations.Select(db => Costs(range, db).Transmit)] };
        }

        if (costs.ToSend(FrameClass.Data, _dataFrameBytes, _phy).Quanta > EnergySettings.MaxQuanta)
            throw TooCostly(_energy.Model == EnergyModel.Unit ? "energy.transmit" : "energy.model", "sending", range);
        if (costs.ToReceive(FrameClass.Data, _dataFrameBytes).Quanta > EnergySettings.MaxQuanta)
            throw TooCostly("energy.receive", "receiving", range);
        return costs;
    }

    /// <summary>What sending and receiving one broadcast cost at that range.</summary>
    public (Energy Transmit, Energy Receive) OfBroadcast(double range)
    {
        EnergyCosts costs = For(range);
        return (
            costs.ToSend(FrameClass.Data, _dataFrameBytes, _phy),
            costs.ToReceive(FrameClass.Data, _dataFrameBytes)
        );
    }

    private static Energy Round(double quanta, double range) =>
        quanta < MaxComputedQuanta
            ? new Energy((long)Math.Round(quanta))
            : throw new ScenarioException(
                "energy.model",
                $"makes one transmission over {SettingText.Of(range)} m cost more than can be counted. Lower the range."
            );

    /// <summary>
    /// The amplifier's picojoules per bit. The two curves cross at 87.7 m, so the larger is free space below that
    /// range and multipath above it.
    /// </summary>
    private static double FreeSpaceOrMultipathAmplifier(double range)
    {
        double squared = range * range;
        return Math.Max(
            FreeSpacePicojoulesPerBitAndSquareMetre * squared,
            MultipathPicojoulesPerBitAndMetreToTheFourth * squared * squared
        );
    }

    /// <summary>The models that price by range price a weaker frame by the shorter range that it has.</summary>
    private EnergyCosts Costs(double fullRange, int attenuationDb)
    {
        double range = fullRange * Math.Pow(10, -attenuationDb / (10 * (scenario.Radio.PathLossExponent ?? 3)));
        double powerDbm = (scenario.Radio.TxPowerDbm ?? 0) - attenuationDb;
        return _energy.Model switch
        {
            EnergyModel.Unit => PerFrame(_energy.ToEnergy(_energy.Transmit!.Value)),
            EnergyModel.RangePower => RangePower(range),
            EnergyModel.FirstOrder => FirstOrder(AmplifierPicojoulesPerBitAndSquareMetre * range * range, range),
            EnergyModel.FirstOrderMultipath => FirstOrder(FreeSpaceOrMultipathAmplifier(range), range),
            EnergyModel.Cc2420 => RadioChip.Cc2420.Costs(powerDbm, scenario.IdleOnShare, ChargesEveryFrame),
            _ => RadioChip.Cc2650.Costs(powerDbm, scenario.IdleOnShare, ChargesEveryFrame),
        };
    }

    private EnergyCosts PerFrame(Energy transmit) =>
        new(
            new RadioCost(transmit, PerByte: Energy.Zero),
            new RadioCost(_energy.ToEnergy(_energy.Receive!.Value), PerByte: Energy.Zero),
            ChargesEveryFrame,
            Fragments: scenario.Radio.UsesAirtime
        );

    private EnergyCosts RangePower(double range) =>
        PerFrame(Round(Math.Pow(range, _energy.Alpha!.Value) * _energy.ToEnergy(1).Quanta, range));

    /// <summary>
    /// The first-order radio model: electronics for each bit, and for the sender an amplifier as well.
    /// </summary>
    private EnergyCosts FirstOrder(double amplifierPerBit, double range) =>
        new(
            new RadioCost(PerFrame: Energy.Zero, Round(8 * (ElectronicsPicojoulesPerBit + amplifierPerBit), range)),
            new RadioCost(PerFrame: Energy.Zero, Round(8 * ElectronicsPicojoulesPerBit, range)),
            ChargesEveryFrame,
            ChargesRepeats: true
        );

    private ScenarioException TooCostly(string key, string action, double range)
    {
        bool dependsOnRange = key == "energy.model";
        string distance = dependsOnRange ? $" over {SettingText.Of(range)} m" : "";
        string limit = SettingText.Of(_energy.ToUnits(EnergySettings.MaxQuanta)) + (_energy.IsInJoules ? " J" : "");
        string cause = dependsOnRange ? "the range" : "it";
        return new ScenarioException(
            key,
            $"makes {action} one broadcast of {scenario.Traffic.PayloadBytes:N0} bytes{distance} cost more "
                + $"than {limit}, the most that can be counted. Lower {cause} or traffic.payload_bytes."
        );
    }
}
