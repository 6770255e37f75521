using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Api;

/// <summary>An amount of energy. It is a whole number, so that the ledger balances exactly.</summary>
/// <param name="Quanta">
/// The energy model's smallest amounts. They are picojoules, or millionths of an abstract unit.
/// </param>
public readonly record struct Energy(long Quanta) : IComparable<Energy>
{
    /// <summary>No energy.</summary>
    public static Energy Zero => default;

    /// <summary>Adds two amounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Energy operator +(Energy a, Energy b) => new(checked(a.Quanta + b.Quanta));

    /// <summary>Subtracts two amounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Energy operator -(Energy a, Energy b) => new(checked(a.Quanta - b.Quanta));

    /// <summary>Repeats an amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Energy operator *(Energy energy, long count) => new(checked(energy.Quanta * count));

    /// <summary>Compares two amounts.</summary>
    public static bool operator <(Energy a, Energy b) => a.Quanta < b.Quanta;

    /// <summary>Compares two amounts.</summary>
    public static bool operator >(Energy a, Energy b) => a.Quanta > b.Quanta;

    /// <summary>Compares two amounts.</summary>
    public static bool operator <=(Energy a, Energy b) => a.Quanta <= b.Quanta;

    /// <summary>Compares two amounts.</summary>
    public static bool operator >=(Energy a, Energy b) => a.Quanta >= b.Quanta;

    /// <inheritdoc/>
    public int CompareTo(Energy other) => Quanta.CompareTo(other.Quanta);
}
