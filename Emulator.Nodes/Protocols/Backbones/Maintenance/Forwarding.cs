using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>A broadcast that this sensor is about to forward.</summary>
/// <param name="Packet">The broadcast.</param>
/// <param name="Copies">How many times to send it.</param>
/// <param name="RelayCost">The cost of receiving it and sending one copy.</param>
/// <param name="PlainFrame">The frame to pass on unchanged, or null under local repair.</param>
internal readonly record struct Forwarding(Packet Packet, int Copies, Energy RelayCost, Data? PlainFrame);
