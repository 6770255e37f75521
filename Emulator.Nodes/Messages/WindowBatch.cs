using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Messages;

/// <summary>
/// What one region sends another after each window. An empty batch is a null message, which the barrier still needs.
/// </summary>
/// <param name="Window">How many windows the run had before this one.</param>
/// <param name="NextEvent">
/// The time of the earliest future event that the sending region knows of, in any region.
/// </param>
/// <param name="Halt">Whether the run must stop after this window.</param>
/// <param name="Transmissions">The frames that cross into the receiving region.</param>
/// <param name="IsTraceFull">Whether the regions must report their traces after this window.</param>
internal sealed record WindowBatch(
    long Window,
    SimTime NextEvent,
    bool Halt,
    ImmutableArray<Transmission> Transmissions,
    bool IsTraceFull = false
);

/// <summary>A batch on its way to a region, wherever that is.</summary>
internal sealed record BatchFor(int Region, WindowBatch Batch);
