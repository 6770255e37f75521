namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// Where one sender's frames enter and leave a region. Regions form a line in the order of their numbers, and each
/// talks only to the two beside it. A frame for a region further off is passed along.
/// </summary>
[Flags]
internal enum Crossing : byte
{
    None = 0,
    ToLower = 1,
    ToHigher = 2,
    FromLower = 4,
    FromHigher = 8,
}
