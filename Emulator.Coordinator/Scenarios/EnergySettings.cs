using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>energy.model</c>.</summary>
public enum EnergyModel
{
    Unit,
    RangePower,
    FirstOrder,
    Cc2420,
    Cc2650,
    FirstOrderMultipath,
}

/// <summary>The choices of <c>energy.charge</c>.</summary>
public enum Charge
{
    Payload,
    All,
}

/// <summary>The <c>energy</c> section of a scenario.</summary>
public sealed record EnergySettings
{
    /// <summary>
    /// The largest amount of energy. The sum of two such amounts still fits in an <see cref="Energy"/>.
    /// </summary>
    internal const long MaxQuanta = 4_000_000_000_000_000_000;

    [Setting(
        "What a frame costs: a fixed amount, a power of the range, an amount per bit, "
            + "or a real chip's airtime. All but the first two are in joules."
    )]
    public EnergyModel Model { get; init; }

    [Setting(
        "Each sensor's battery. The source is mains powered. Under the first-order models the default is 0.5, "
            + "and under the chips 100.",
        Above = 0
    )]
    public decimal? Initial { get; init; }

    [Setting("Under `unit`, the cost of sending a frame.", Min = 0)]
    public decimal? Transmit { get; init; }

    [Setting(
        "Under `unit` and `range-power`, the cost of hearing a frame. A sensor that has less left is dead.",
        Min = 0
    )]
    public decimal? Receive { get; init; }

    [Setting("Under `range-power`, sending costs the range to this power. Default: 2.", Min = 0, Max = 6)]
    public double? Alpha { get; init; }

    [Setting(
        "Under `cc2420` and `cc2650`, the share of idle time spent listening. No frame is missed. Default: 1.",
        Min = 0,
        Max = 1
    )]
    public decimal? DutyCycle { get; init; }

    [Setting(
        "`payload`: control frames and repeated copies of a broadcast are free. `all`, "
            + "the default in joules: every frame sent and heard is paid for."
    )]
    public Charge? Charge { get; init; }

    internal bool IsInJoules => Model is not (EnergyModel.Unit or EnergyModel.RangePower);

    internal bool IsChip => Model is EnergyModel.Cc2420 or EnergyModel.Cc2650;

    internal bool CostsByRange =>
        Model is EnergyModel.RangePower or EnergyModel.FirstOrder or EnergyModel.FirstOrderMultipath;

    /// <summary>A quantum is a picojoule, or a millionth of an abstract unit.</summary>
    private decimal QuantaPerUnit => IsInJoules ? 1e12m : 1e6m;

    internal Energy ToEnergy(decimal units) => new((long)(units * QuantaPerUnit));

    internal decimal ToUnits(Int128 quanta) => (decimal)quanta / QuantaPerUnit;

    /// <summary>
    /// Refuses an amount that is too large or is not an integer number of quanta, since the ledger must be exact.
    /// </summary>
    /// <param name="key">The key to blame.</param>
    /// <param name="units">The amount.</param>
    /// <param name="subject">What to call it, if the key is not its own.</param>
    internal void CheckAmount(string key, decimal? units, string subject = "is")
    {
        if (units > ToUnits(MaxQuanta))
        {
            throw new ScenarioException(
                key,
                $"{subject} {SettingText.Of(units)}, and the most that this energy model counts is "
                    + $"{SettingText.Of(ToUnits(MaxQuanta))}."
            );
        }

        if (units is { } amount && !decimal.IsInteger(amount * QuantaPerUnit))
        {
            throw new ScenarioException(
                key,
                $"{subject} {SettingText.Of(amount)}, but energy is counted in whole "
                    + $"{(IsInJoules ? "picojoules" : "millionths")}."
            );
        }
    }

    internal EnergySettings Resolve(TrafficSettings traffic, Mac mac)
    {
        if (mac == Mac.Lpl)
            ScenarioException.Refuse("energy", "`radio.mac: lpl`", ("duty_cycle", DutyCycle == 1 ? null : DutyCycle));
        ScenarioException.Refuse(
            "energy",
            $"`model: {SettingText.Of(Model)}`",
            ("transmit", Model == EnergyModel.Unit ? null : Transmit),
            ("receive", IsInJoules ? Receive : null),
            ("alpha", Model == EnergyModel.RangePower ? null : Alpha),
            ("duty_cycle", IsChip ? null : DutyCycle)
        );
        CheckAmount("energy.initial", Initial);
        CheckAmount("energy.transmit", Transmit);
        CheckAmount("energy.receive", Receive);
        if (Receive == 0 && traffic.IsOpenEnded)
        {
            throw new ScenarioException(
                "energy.receive",
                "is 0, so no sensor ever dies and the run might never end. Set traffic.broadcasts or traffic.max_time."
            );
        }

        return this with
        {
            Initial = Initial
                ?? (
                    IsChip ? 100
                    : IsInJoules ? 0.5m
                    : 1000
                ),
            Transmit = Model == EnergyModel.Unit ? Transmit ?? 4 : null,
            Receive = IsInJoules ? null : Receive ?? 1,
            Alpha = Model == EnergyModel.RangePower ? Alpha ?? 2 : null,
            DutyCycle = IsChip && mac != Mac.Lpl ? DutyCycle ?? 1 : null,
            Charge = Charge ?? (IsInJoules ? Scenarios.Charge.All : Scenarios.Charge.Payload),
        };
    }
}
