using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Macs;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>radio.model</c>.</summary>
public enum RadioModel
{
    UnitDisk,
    LogNormal,
    Links,
    Sinr,
}

/// <summary>The <c>radio</c> section of a scenario.</summary>
public sealed record RadioSettings
{
    internal const double DefaultNoiseDbm = -106.987;
    internal const double DefaultReferenceLossDb = 46.6777;

    private readonly Mac? _mac;

    [Setting(
        "Who hears whom: everyone in range, by signal to noise with shadowing, as a file of links says, "
            + "which is the default for such a file, or by signal to interference and noise, with capture, "
            + "which is the default for a TOSSIM file."
    )]
    public RadioModel? Model { get; init; }

    [Setting("With `log-normal` and `sinr`, how fast the signal falls with distance. Default: 3.", Min = 1.5, Max = 10)]
    public double? PathLossExponent { get; init; }

    [Setting(
        "With `log-normal` and `sinr`, the standard deviation of each link's fixed shadowing, in dB. Default: 4.",
        Min = 0,
        Max = 20
    )]
    public double? ShadowingDb { get; init; }

    [Setting(
        "With `sinr`, the power at which sensors send. A protocol can ask for less. "
            + "Default: the power that topology.file states, or 0.",
        Min = -60,
        Max = 40
    )]
    public double? TxPowerDbm { get; init; }

    [Setting(
        "With `sinr`, the noise floor of each receiver that topology.file gives none. Default: -106.987.",
        Min = -150,
        Max = -30
    )]
    public double? NoiseDbm { get; init; }

    [Setting(
        "With `sinr`, the summed power at which carrier sense finds the channel busy. Default: -96.58.",
        Min = -150,
        Max = 0
    )]
    public double? CcaDbm { get; init; }

    [Setting(
        "With `sinr`, the path loss at 1 m. By default it follows from `topology.range`, "
            + "and where there is none it is 46.6777.",
        Min = 0,
        Max = 150
    )]
    public double? ReferenceLossDb { get; init; }

    [Setting(
        "With `sinr`, the standard deviation in dB with which each link's gain wanders. Default: 0.",
        Min = 0,
        Max = 20
    )]
    public double? FadingDb { get; init; }

    [Setting("With `sinr`, the time in which a fading link forgets its past. Default: 60s.", Min = 0.1, Max = 1e9)]
    public SimTime? FadingTime { get; init; }

    [Setting("With `sinr`, a signal this many dB under the noise is left out. Default: 10.", Min = 5, Max = 30)]
    public double? InterferenceFloorDb { get; init; }

    [Setting("With a k7 trace, `true` makes links change as its rows say, in place of their means. Default: false.")]
    internal bool? FollowTrace { get; init; }

    [Setting("The share of copies lost, on top of the model's own.", Min = 0, Max = 1)]
    public double Loss { get; init; }

    [Setting(
        "The time that a frame takes to reach a neighbour under the ideal MAC. The others use its airtime.",
        Above = 0,
        Max = 3600
    )]
    public SimTime Latency { get; init; } = SimTime.FromMilliseconds(1);

    [Setting(
        "Each copy is delayed by a random time of up to this, so that frames can overtake each other.",
        Min = 0,
        Max = 3600
    )]
    public SimTime Jitter { get; init; }

    [Setting(
        "`ideal`: frames take no airtime and never collide. `aloha` sends at once, "
            + "`csma`, the default with `sinr`, backs off and listens first, and `lpl` adds low-power listening."
    )]
    public Mac Mac
    {
        get => _mac ?? (Model == RadioModel.Sinr ? Mac.Csma : Mac.Ideal);
        init => _mac = value;
    }

    [Setting("With `mac: lpl`, the time between two checks of the channel. Default: 125ms.", Min = 0.015, Max = 10)]
    public SimTime? CheckInterval { get; init; }

    /// <summary>Whether the model loses frames by signal to noise.</summary>
    internal bool HasNoise => Model is RadioModel.LogNormal or RadioModel.Sinr;

    /// <summary>Whether frames occupy the channel for a time, and so can collide.</summary>
    internal bool UsesAirtime => MacModel.For(Mac).UsesAirtime;

    /// <summary>Fills in the defaults that a topology of measured gains brings.</summary>
    /// <param name="txPowerDbm">The power at which they were measured, if the file states one.</param>
    internal RadioSettings ForGains(double? txPowerDbm) =>
        Model is null or RadioModel.Sinr
            ? this with
            {
                Model = RadioModel.Sinr,
                TxPowerDbm = TxPowerDbm ?? txPowerDbm,
            }
            : throw new ScenarioException(
                "radio.model",
                $"is `{SettingText.Of(Model)}`, but topology.file gives only gains, which need `sinr`."
            );

    /// <param name="hasMeasuredLinks">Whether the topology lists links or gains, in place of positions.</param>
    /// <param name="hasRange">Whether the topology has a range, given or by default.</param>
    internal RadioSettings Resolve(bool hasMeasuredLinks, bool hasRange)
    {
        RadioModel model = Model ?? (hasMeasuredLinks ? RadioModel.Links : RadioModel.UnitDisk);
        if (model != RadioModel.Sinr && hasMeasuredLinks != (model == RadioModel.Links))
        {
            throw new ScenarioException(
                "radio.model",
                hasMeasuredLinks
                    ? "needs positions, and the topology is a list of links."
                    : "is `links`, so topology.file must be a list of links."
            );
        }

        RadioSettings radio = this with { Model = model, Mac = Mac };
        string rival = $"`model: {SettingText.Of(model)}`";
        radio = model == RadioModel.Sinr ? radio.WithSinrDefaults() : radio.WithoutSinr(rival);
        if (Mac == Mac.Lpl)
            radio = radio with { CheckInterval = CheckInterval ?? SimTime.FromMilliseconds(125) };
        else
            ScenarioException.Refuse("radio", $"`mac: {SettingText.Of(Mac)}`", ("check_interval", CheckInterval));

        if (radio.HasNoise && !hasMeasuredLinks)
        {
            return radio with
            {
                PathLossExponent = PathLossExponent ?? 3,
                ShadowingDb = ShadowingDb ?? 4,
                ReferenceLossDb = ReferenceLossDb
                    ?? (model == RadioModel.Sinr && !hasRange ? DefaultReferenceLossDb : null),
            };
        }

        ScenarioException.Refuse(
            "radio",
            model == RadioModel.Sinr ? "measured gains" : rival,
            ("path_loss_exponent", PathLossExponent),
            ("shadowing_db", ShadowingDb),
            ("reference_loss_db", ReferenceLossDb)
        );
        return radio;
    }

    private RadioSettings WithSinrDefaults() =>
        this with
        {
            TxPowerDbm = TxPowerDbm ?? 0,
            NoiseDbm = NoiseDbm ?? DefaultNoiseDbm,
            CcaDbm = CcaDbm ?? -96.58,
            FadingDb = FadingDb ?? 0,
            FadingTime = FadingTime ?? SimTime.FromSeconds(60),
            InterferenceFloorDb = InterferenceFloorDb ?? 10,
        };

    private RadioSettings WithoutSinr(string rival)
    {
        ScenarioException.Refuse(
            "radio",
            rival,
            ("tx_power_dbm", TxPowerDbm),
            ("noise_dbm", NoiseDbm),
            ("cca_dbm", CcaDbm),
            ("reference_loss_db", ReferenceLossDb),
            ("fading_db", FadingDb),
            ("fading_time", FadingTime),
            ("interference_floor_db", InterferenceFloorDb)
        );
        return this;
    }
}
