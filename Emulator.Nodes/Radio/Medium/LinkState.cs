using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>The link over which one copy comes.</summary>
/// <param name="Prr">
/// Its packet reception ratio, scaled as in <see cref="RegionLinks"/>. Under the SINR model it holds only what faults
/// take away.
/// </param>
/// <param name="Level">Under the SINR model, a full-power frame's received level in hundredths of a dBm.</param>
internal readonly record struct LinkState(int Prr, int Level)
{
    public bool IsInterferenceOnly => Prr == RegionLinks.InterferenceOnly;
}

/// <summary>The links from one sender, in the order of its listeners.</summary>
internal readonly ref struct LinkRow(ReadOnlySpan<int> prrs, ReadOnlySpan<int> levels)
{
    private readonly ReadOnlySpan<int> _prrs = prrs;
    private readonly ReadOnlySpan<int> _levels = levels;

    public LinkState this[int listener]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_prrs.IsEmpty ? RegionLinks.PrrScale : _prrs[listener], _levels.IsEmpty ? 0 : _levels[listener]);
    }
}
