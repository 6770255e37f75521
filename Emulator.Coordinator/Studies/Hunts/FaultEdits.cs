using Emulator.Coordinator.Scenarios;

namespace Emulator.Coordinator.Studies.Hunts;

/// <summary>Edits a fault's parts, which are the sensors or the links that it names.</summary>
internal static class FaultEdits
{
    public static IReadOnlyList<IReadOnlyList<string>> Parts(FaultSettings fault) =>
        fault.Cut ?? [.. (TargetsOf(fault)?.Ids ?? []).Select(IReadOnlyList<string> (id) => [id])];

    public static FaultSettings WithParts(FaultSettings fault, IReadOnlyList<IReadOnlyList<string>> parts) =>
        fault.Cut is null ? WithTargetIds(fault, [.. parts.Select(part => part[0])]) : fault with { Cut = parts };

    /// <summary>Aims the fault at these ids, so that it hits the same sensors in a smaller network.</summary>
    public static FaultSettings WithTargetIds(FaultSettings fault, IReadOnlyList<string>? ids)
    {
        if (ids is null || (ids.Count == 0 && TargetsOf(fault)?.Ids is null))
            return fault;
        var named = new Targets { Ids = ids };
        return fault with
        {
            Crash = fault.Crash is null ? null : named,
            Drain = fault.Drain is null ? null : named,
            Clock = fault.Clock is null ? null : named,
            Churn = fault.Churn is null ? null : named,
            Join = fault.Join is null ? null : named,
            Mute = fault.Mute is null ? null : named,
        };
    }

    /// <summary>Drops the parts that name other sensors than these. Returns null if that drops every part.</summary>
    public static FaultSettings? RestrictedTo(FaultSettings fault, HashSet<string> ids)
    {
        IReadOnlyList<IReadOnlyList<string>> parts = Parts(fault);
        if (parts.Count == 0)
            return fault;
        IReadOnlyList<string>[] kept = [.. parts.Where(part => part.All(ids.Contains))];
        return kept.Length == 0 ? null : WithParts(fault, kept);
    }

    private static Targets? TargetsOf(FaultSettings fault) =>
        fault.Crash ?? fault.Drain ?? fault.Clock ?? fault.Churn ?? fault.Join ?? fault.Mute;
}
