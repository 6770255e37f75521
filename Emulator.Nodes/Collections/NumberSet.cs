using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Collections;

/// <summary>
/// A set of positive integers, stored as its maximum and the gaps below that. It is small if numbers mostly arrive in
/// order.
/// </summary>
internal struct NumberSet
{
    private int _highest;
    private List<(int First, int Last)>? _gaps;

    /// <summary>Adds a number, and says whether it was missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int number)
    {
        if (number == _highest)
            return false;
        if (number != _highest + 1)
            return AddOutOfOrder(number);
        _highest = number;
        return true;
    }

    public readonly bool Contains(int number) =>
        number > 0 && number <= _highest && (_gaps is null || !IsIn(_gaps, number));

    private static bool IsIn(List<(int First, int Last)> gaps, int number)
    {
        for (int i = gaps.Count - 1; i >= 0; i--)
        {
            if (gaps[i].First <= number)
                return gaps[i].Last >= number;
        }

        return false;
    }

    private bool AddOutOfOrder(int number)
    {
        if (number > _highest)
        {
            (_gaps ??= []).Add((_highest + 1, number - 1));
            _highest = number;
            return true;
        }

        // Late copies are recent ones, so search from the end.
        for (int i = (_gaps?.Count ?? 0) - 1; i >= 0 && _gaps![i].Last >= number; i--)
        {
            var (first, last) = _gaps[i];
            if (first > number)
                continue;
            _gaps.RemoveAt(i);
            if (number < last)
                _gaps.Insert(i, (number + 1, last));
            if (first < number)
                _gaps.Insert(i, (first, number - 1));
            return true;
        }

        return false;
    }
}
