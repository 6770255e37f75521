using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Messages;

/// <summary>What one region tells another after each window. An empty one still matters: it is the barrier.</summary>
/// <param name="Window">How many windows the run had before this one.</param>
/// <param name="NextEvent">The earliest thing that the sending region knows is still to happen, anywhere.</param>
/// <param name="Halt">Whether the run must stop after this window.</param>
/// <param name="Transmissions">The frames that cross into the receiving region.</param>
internal sealed record WindowBatch(
    long Window,
    SimTime NextEvent,
    bool Halt,
    ImmutableArray<Transmission> Transmissions
);

/// <summary>A batch on its way to a region, wherever that is.</summary>
internal sealed record BatchFor(int Region, WindowBatch Batch);
