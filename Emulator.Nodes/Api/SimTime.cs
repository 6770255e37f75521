using System.Globalization;
using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Api;

/// <summary>A moment or a length of virtual time.</summary>
/// <param name="Microseconds">The length, or the time since the run began.</param>
public readonly record struct SimTime(long Microseconds) : IComparable<SimTime>
{
    /// <summary>The start of the run, or no time at all.</summary>
    public static SimTime Zero => default;

    /// <summary>Later than anything that happens.</summary>
    internal static SimTime Never => new(long.MaxValue);

    /// <summary>The units that a duration is written in, longest first.</summary>
    internal static IReadOnlyList<(string Name, long Microseconds)> Units { get; } =
    [("d", 86_400_000_000), ("h", 3_600_000_000), ("min", 60_000_000), ("s", 1_000_000), ("ms", 1_000), ("us", 1)];

    /// <summary>The same time in seconds, exactly.</summary>
    internal decimal Seconds => Microseconds / 1_000_000m;

    /// <summary>That many milliseconds.</summary>
    public static SimTime FromMilliseconds(long milliseconds) => new(checked(milliseconds * 1_000));

    /// <summary>That many seconds.</summary>
    public static SimTime FromSeconds(long seconds) => new(checked(seconds * 1_000_000));

    /// <summary>The earlier or shorter of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime Min(SimTime a, SimTime b) => a < b ? a : b;

    /// <summary>The later or longer of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime Max(SimTime a, SimTime b) => a > b ? a : b;

    /// <summary>Adds two times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime operator +(SimTime a, SimTime b) => new(checked(a.Microseconds + b.Microseconds));

    /// <summary>Subtracts two times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime operator -(SimTime a, SimTime b) => new(checked(a.Microseconds - b.Microseconds));

    /// <summary>Repeats a length of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime operator *(SimTime time, long count) => new(checked(time.Microseconds * count));

    /// <summary>Compares two times.</summary>
    public static bool operator <(SimTime a, SimTime b) => a.Microseconds < b.Microseconds;

    /// <summary>Compares two times.</summary>
    public static bool operator >(SimTime a, SimTime b) => a.Microseconds > b.Microseconds;

    /// <summary>Compares two times.</summary>
    public static bool operator <=(SimTime a, SimTime b) => a.Microseconds <= b.Microseconds;

    /// <summary>Compares two times.</summary>
    public static bool operator >=(SimTime a, SimTime b) => a.Microseconds >= b.Microseconds;

    /// <inheritdoc/>
    public int CompareTo(SimTime other) => Microseconds.CompareTo(other.Microseconds);

    /// <summary>The time as a scenario writes it, in the longest unit that divides it: <c>1500ms</c>.</summary>
    public override string ToString()
    {
        long total = Microseconds;
        var (name, size) = Units.First(unit => total == 0 ? unit.Name == "ms" : total % unit.Microseconds == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{total / size}{name}");
    }
}
