using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

/// <summary>
/// A sensor and its priority. The source outranks everyone, and a sensor that is not able ranks below all that are. The
/// lower address wins a tie.
/// </summary>
internal readonly record struct Peer(int Address, long Key)
{
    public const long SourceKey = long.MaxValue;
    private const long NotAbleKey = -2;

    public bool IsAble => Key != NotAbleKey;

    public static Peer Of(SensorId id, Rank rank) => Of(id, rank.Layer, rank.Key, rank.IsAble);

    public static Peer Of(in Neighbour neighbour) =>
        Of(neighbour.Id, neighbour.Layer, neighbour.Key, neighbour.Has(NeighbourFlags.Able));

    public bool Outranks(Peer other) => Key != other.Key ? Key > other.Key : Address < other.Address;

    private static Peer Of(SensorId id, int layer, long key, bool isAble)
    {
        if (layer == 0)
            return new Peer(id.Index, SourceKey);
        return new Peer(id.Index, isAble ? key : NotAbleKey);
    }
}
