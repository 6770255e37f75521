using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Emulator.Coordinator.Settings;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Serialization;

namespace Emulator.Host.Serialization;

/// <summary>
/// Creates the binary codecs for messages between processes, over a cluster connection or a pipe. It adds the types
/// that may come from a user's assembly.
/// </summary>
internal static class HostCodecs
{
    public static Codecs Create()
    {
        var codecs = new Codecs(willRead: true);
        var frames = new FrameCodec(codecs);
        Codec<string> text = codecs.For<string>();
        codecs.Add<Frame>(frames.Write, frames.Read);
        codecs.Add<ImmutableArray<byte>>(WriteBytes, reader =>
            ImmutableArray.Create(reader.ReadBytes(reader.ReadCount()))
        );
        codecs.Add<ImmutableArray<SensorSample>>(WriteSamples, ReadSamples);
        codecs.Add<ProtocolSettings>(
            (writer, settings) => WriteSettings(writer, settings, text),
            reader => ReadSettings(reader, text)
        );
        return codecs;
    }

    private static void WriteBytes(WireWriter writer, ImmutableArray<byte> bytes)
    {
        writer.WriteUnsigned((ulong)bytes.Length);
        writer.WriteBytes(bytes.AsSpan());
    }

    /// <summary>Delta encoding, since sensors in neighbouring slots have much the same battery.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteSamples(WireWriter writer, ImmutableArray<SensorSample> samples)
    {
        writer.WriteUnsigned((ulong)samples.Length);
        long previous = 0;
        foreach (SensorSample sample in samples)
        {
            writer.WriteSigned(sample.Bits - previous);
            previous = sample.Bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ImmutableArray<SensorSample> ReadSamples(WireReader reader)
    {
        var samples = new SensorSample[reader.ReadCount()];
        long bits = 0;
        for (int slot = 0; slot < samples.Length; slot++)
            samples[slot] = new SensorSample(bits += reader.ReadSigned());
        return ImmutableCollectionsMarshal.AsImmutableArray(samples);
    }

    /// <summary>Writes the library's id (0 if built in), the protocol's name and the settings as JSON.</summary>
    private static void WriteSettings(WireWriter writer, ProtocolSettings settings, Codec<string> text)
    {
        if (settings is CommandSettings { Command: LoadedCommand command } given)
        {
            writer.WriteUnsigned(FrameCodec.CommandTag);
            writer.WriteUnsigned(command.Id);
            text.Write(writer, given.ToJson());
            return;
        }

        Type type = settings.GetType();
        writer.WriteUnsigned(ProtocolLibrary.Of(type)?.Id ?? 0);
        text.Write(writer, ProtocolCatalog.DescribeRecord(type).Name);
        text.Write(writer, JsonSerializer.Serialize(settings, type));
    }

    private static ProtocolSettings ReadSettings(WireReader reader, Codec<string> text)
    {
        ulong libraryId = reader.ReadUnsigned();
        if (libraryId == FrameCodec.CommandTag)
            return CommandSettings.FromJson(LoadedCommand.WithId(reader.ReadUnsigned()), text.Read(reader));
        ProtocolLibrary? library = libraryId == 0 ? null : ProtocolLibrary.WithId(libraryId);
        Type type = ProtocolLibrary.ProtocolsOf(library)[text.Read(reader)];
        return (ProtocolSettings)JsonSerializer.Deserialize(text.Read(reader), type)!;
    }
}
