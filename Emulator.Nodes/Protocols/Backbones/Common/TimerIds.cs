namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>The timers of a backbone protocol's parts, in one place so that no two share a number.</summary>
internal static class TimerIds
{
    /// <summary>The next probe, link report or rank is to be sent.</summary>
    public const int Discovery = 0;

    /// <summary>An election frame or an acknowledgement is overdue.</summary>
    public const int Retry = 1;

    /// <summary>The source is to call an election.</summary>
    public const int Election = 2;

    /// <summary>The source is to send the next waiting broadcast.</summary>
    public const int Backlog = 3;

    /// <summary>The delayed control frames are to be sent.</summary>
    public const int Jitter = 4;

    /// <summary>The application has skipped a broadcast.</summary>
    public const int Pulse = 5;

    /// <summary>A beat is overdue, under global repair.</summary>
    public const int Overdue = 6;

    /// <summary>Missing broadcasts are to be requested, under global repair.</summary>
    public const int Request = 7;

    /// <summary>The selection rule may use this timer. Its only effect is that the rule is advanced.</summary>
    public const int Selection = 8;

    /// <summary>A delayed copy of a broadcast is to be sent.</summary>
    public const int Forward = 9;

    /// <summary>A missing broadcast is to be solicited, under local repair.</summary>
    public const int Solicit = 10;

    /// <summary>A neighbour's solicitation is to be answered.</summary>
    public const int Answer = 11;

    /// <summary>A retiring relay is to be told that it is still needed.</summary>
    public const int Keep = 12;

    /// <summary>An origin has not heard its broadcast forwarded.</summary>
    public const int Echo = 13;

    /// <summary>The next reading may be sent.</summary>
    public const int Readings = 14;
}
