using Emulator.Nodes.Api;

namespace Emulator.Nodes.Frames;

/// <summary>A frame that a protocol has transmitted and that is not yet on the air.</summary>
internal readonly record struct OutgoingFrame(Frame Frame, FrameMeasure Measure);
