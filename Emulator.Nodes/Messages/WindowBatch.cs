using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Messages;

/// <summary>What a region sends a neighbouring one. A batch with no frames is a null message.</summary>
/// <param name="Sender">The sending region.</param>
/// <param name="Sequence">How many batches it had sent to this neighbour before.</param>
/// <param name="Horizon">How many horizons it has been granted.</param>
/// <param name="Acknowledged">How many of the neighbour's batches it has taken in.</param>
/// <param name="Promise">
/// No later batch holds a frame that arrives before this time, unless a batch that is not yet acknowledged causes it.
/// </param>
/// <param name="Request">It asks to be told when the neighbour can promise more than this time.</param>
/// <param name="Transmissions">The frames that cross into the neighbour.</param>
internal sealed record WindowBatch(
    int Sender,
    long Sequence,
    long Horizon,
    long Acknowledged,
    SimTime Promise,
    SimTime Request,
    ImmutableArray<Transmission> Transmissions
);

/// <summary>A batch on its way to a region, wherever that is.</summary>
internal sealed record BatchFor(int Region, WindowBatch Batch);
