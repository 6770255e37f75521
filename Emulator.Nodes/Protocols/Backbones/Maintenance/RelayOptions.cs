namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>How a protocol maintains its backbone.</summary>
/// <param name="Reliable">Whether missed broadcasts are recovered.</param>
/// <param name="Repairs">Whether sensors that the backbone has stopped reaching get another relay.</param>
/// <param name="MayDisconnect">Whether its rule can elect a disconnected backbone, which needs a new election.</param>
internal readonly record struct RelayOptions(bool Reliable, bool Repairs, bool MayDisconnect);
