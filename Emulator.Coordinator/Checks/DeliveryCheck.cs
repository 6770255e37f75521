namespace Emulator.Coordinator.Checks;

/// <summary>
/// Checks that a broadcast reached a given share of the sensors that were reachable at its injection, or that a
/// given share of the origins that could reach the source got all of an interval's readings there.
/// </summary>
internal static class DeliveryCheck
{
    public const string Name = "delivery";

    public static Finding? Check(
        int broadcast,
        int expected,
        IReadOnlyList<int> missed,
        decimal share,
        bool collects = false
    )
    {
        if (expected - missed.Count >= share * expected)
            return null;
        string message = collects
            ? $"Interval {broadcast} lost readings from {missed.Count} of the {expected} origins "
                + "that could have reached the source."
            : $"Broadcast {broadcast} missed {missed.Count} of the {expected} sensors that it could have reached.";
        return new Finding(Name, missed, message);
    }
}
