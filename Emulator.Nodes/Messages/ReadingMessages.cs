using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Messages;

/// <summary>The numbers of the readings that were made, and every delivery at the source, in order of time.</summary>
internal readonly record struct ReadingReport(ImmutableArray<int> Made, ImmutableArray<ReadingArrival> Arrivals);

/// <summary>One delivery of a reading. It may be late or a duplicate.</summary>
internal readonly record struct ReadingArrival(int Number, SimTime Time, int Hops);
