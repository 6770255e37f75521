using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>A column or attribute that gives a link's probability of delivery or of loss.</summary>
/// <param name="Heading">Its name.</param>
/// <param name="Rank">Where a file has several, the one with the lowest rank is used.</param>
/// <param name="IsLoss">Whether it gives the probability of loss.</param>
internal sealed record LinkQuality(Heading Heading, int Rank, bool IsLoss)
{
    private static readonly string[] DeliveryNames =
    [
        "probability",
        "pdr",
        "prr",
        "deliveryratio",
        "packetdeliveryratio",
        "prob",
        "p",
        "deliveryrate",
        "packetdeliveryrate",
        "deliveryprobability",
        "packetreceptionratio",
        "packetreceptionrate",
    ];

    /// <summary>Plain <c>loss</c> is not among them, because it may be a path loss in dB or a percentage.</summary>
    private static readonly string[] LossNames =
    [
        "packetloss",
        "packetlossrate",
        "packetlossratio",
        "lossrate",
        "lossratio",
        "lossprobability",
        "packeterrorrate",
        "plr",
        "per",
    ];

    private static readonly string[] Names = [.. DeliveryNames, .. LossNames];

    /// <summary>Words that do not change what a name means, as in <c>mean_pdr</c>.</summary>
    private static readonly string[] NeutralWords =
    [
        "link",
        "edge",
        "mean",
        "avg",
        "average",
        "measured",
        "percent",
        "pct",
    ];

    /// <summary>The third column of a table without a header.</summary>
    public static LinkQuality Unnamed { get; } = Of(Heading.Parse("probability"))!;

    public bool IsInPercent { get; } = Heading.Unit is "%" or "percent" or "pct" || Heading.HasWord("percent", "pct");

    /// <summary>What messages call the value.</summary>
    public string Noun => IsLoss ? "the loss" : "the probability";

    /// <summary>Null if the heading names something else.</summary>
    public static LinkQuality? Of(Heading heading)
    {
        int exact = Array.IndexOf(Names, heading.Name);
        int index = exact >= 0 ? exact : Array.IndexOf(Names, string.Concat(heading.Words.Except(NeutralWords)));
        return index < 0
            ? null
            : new LinkQuality(heading, exact >= 0 ? index : Names.Length + index, index >= DeliveryNames.Length);
    }

    /// <summary>Whether the name of an unused field suggests that it says how good a link is.</summary>
    public static bool Resembles(Heading heading) =>
        heading.HasWord(
            "loss",
            "pdr",
            "prr",
            "probability",
            "delivery",
            "success",
            "reliability",
            "quality",
            "etx",
            "lq",
            "nlq",
            "lqi",
            "tq",
            "rssi",
            "snr",
            "cost",
            "weight"
        );

    /// <summary>The probability of delivery that a value stands for.</summary>
    /// <param name="value">The number, without any percent sign.</param>
    /// <param name="text">The value as it was written.</param>
    /// <param name="holder">What the file calls a field: "column" or "attribute".</param>
    /// <param name="where">The file and line.</param>
    public double ToProbability(double value, string text, string holder, string where)
    {
        bool isInPercent = text.EndsWith('%') || IsInPercent;
        if (value < 0 || value > (isInPercent ? 100 : 1))
        {
            string name = IsLoss ? "packet_loss" : "pdr";
            string cure =
                !isInPercent && value is > 1 and <= 100
                    ? $" If it is in percent, call the {holder} `{name} (%)`. To leave it out, call it `weight`."
                    : "";
            throw new InputException(
                where,
                $"{Noun} is {text}, and must be from 0 to {(isInPercent ? "100%" : "1")}.{cure}"
            );
        }

        if (!isInPercent && !IsLoss)
            return value;

        // In decimal, so that 57.1% and a loss of 0.429 both give exactly 0.571.
        decimal share = (decimal)value / (isInPercent ? 100 : 1);
        return (double)(IsLoss ? 1 - share : share);
    }
}
