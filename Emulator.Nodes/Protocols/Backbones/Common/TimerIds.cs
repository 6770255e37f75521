namespace Emulator.Nodes.Protocols.Backbones.Common;

/// <summary>The timers of the backbone protocols' parts, in one place so that no two share a number.</summary>
internal static class TimerIds
{
    public const int Discovery = 0;
    public const int Retry = 1;
    public const int Election = 2;
    public const int Backlog = 3;
    public const int Jitter = 4;
    public const int Pulse = 5;
    public const int Overdue = 6;
    public const int Request = 7;
    public const int Selection = 8;
    public const int Forward = 9;
    public const int Solicit = 10;
    public const int Answer = 11;
    public const int Keep = 12;
}
