using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Synchronisation;

/// <summary>
/// How many hops each sender of a region is from one of its borders. An event deep inside cannot send a frame across
/// for that many hops, so a region can promise more than one lookahead.
/// </summary>
internal sealed class BorderDistances
{
    /// <summary>Greater distances count as this, since each further hop costs a pass over the links.</summary>
    private const byte MaxHops = 8;

    public BorderDistances(RegionLinks links, Crossing exit)
    {
        Links = links;
        ReadOnlySpan<Crossing> crossings = links.Crossings.AsSpan();
        OfSlot = new byte[links.Slots];
        OfSender = new byte[crossings.Length];
        Array.Fill(OfSender, MaxHops);
        for (int slot = 0; slot < OfSlot.Length; slot++)
            OfSlot[slot] = (crossings[slot] & exit) == 0 ? MaxHops : (byte)0;
        for (byte hops = 1; hops < MaxHops; hops++)
            Relax(hops);

        Crossing entry = exit == Crossing.ToLower ? Crossing.FromHigher : Crossing.FromLower;
        Across = MaxHops;
        for (int row = links.Slots; row < crossings.Length; row++)
        {
            if ((crossings[row] & entry) != 0)
                Across = Math.Min(Across, (crossings[row] & exit) == 0 ? OfSender[row] : 0);
        }
    }

    public RegionLinks Links { get; }

    /// <summary>The hops from each sensor to one whose frames cross, which is 0 for such a sensor.</summary>
    public byte[] OfSlot { get; }

    /// <summary>
    /// For each row of the links, the hops from that sender's frame to a crossing frame that it causes.
    /// </summary>
    public byte[] OfSender { get; }

    /// <summary>The fewest hops from the opposite border. It is 0 if frames are passed along.</summary>
    public int Across { get; }

    /// <summary>One pass of Bellman and Ford's algorithm, which needs no reverse links.</summary>
    private void Relax(byte hops)
    {
        for (int row = 0; row < OfSender.Length; row++)
        {
            if (OfSender[row] != MaxHops)
                continue;
            foreach (int listener in Links.Listeners[row])
            {
                if (OfSlot[listener] != hops - 1)
                    continue;
                OfSender[row] = hops;
                if (row < OfSlot.Length)
                    OfSlot[row] = Math.Min(OfSlot[row], hops);
                break;
            }
        }
    }
}
