namespace Emulator.Coordinator.Checks;

/// <summary>
/// Checks that a broadcast reached a given share of the sensors that were reachable at its injection.
/// </summary>
internal static class DeliveryCheck
{
    public const string Name = "delivery";

    public static Finding? Check(int broadcast, int expected, IReadOnlyList<int> missed, decimal share)
    {
        if (expected - missed.Count >= share * expected)
            return null;
        string message =
            $"Broadcast {broadcast} missed {missed.Count} of the {expected} sensors that it could have reached.";
        return new Finding(Name, missed, message);
    }
}
