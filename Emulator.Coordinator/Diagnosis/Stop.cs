namespace Emulator.Coordinator.Diagnosis;

/// <summary>Why a sensor missed a broadcast, as <c>wsnemu why</c> names it.</summary>
internal enum MissCause
{
    NeverSent,
    Down,
    Unreachable,
    NotForwarded,
    Dropped,
    Lost,
    Collided,
    Ignored,
    Late,
}

/// <summary>What stopped a broadcast, in more detail than its cause.</summary>
internal enum StopKind
{
    /// <summary>The origin transmitted nothing.</summary>
    AtOrigin,
    DeliveredLate,
    NotDelivered,

    /// <summary>The sensor asked about was down at the injection.</summary>
    NotOwed,
    NoLink,
    CopyFailed,
    TooWeak,
    InFlight,
    Dropped,

    /// <summary>The sender had it, and went down before it could pass it on.</summary>
    SenderStopped,
    SenderSilent,

    /// <summary>The sender was down from the injection.</summary>
    SenderDown,
    LinkGone,
}

/// <summary>Where a broadcast stopped: on the link between two sensors, or at one if both are the same.</summary>
internal readonly record struct Stop(MissCause Cause, StopKind Kind, int From, int To)
{
    /// <summary>Whether nothing could have passed there, whatever happened before.</summary>
    public bool IsBarrier => Kind is StopKind.SenderDown or StopKind.LinkGone;
}
