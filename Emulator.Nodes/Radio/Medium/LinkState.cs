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
