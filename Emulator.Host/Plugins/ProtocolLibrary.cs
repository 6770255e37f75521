using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Security.Cryptography;
using Emulator.Coordinator.Settings;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Plugins;

/// <summary>
/// A user's assembly of protocols. It is loaded from its bytes, so that a rebuild cannot change a run under way.
/// </summary>
internal sealed class ProtocolLibrary
{
    public const string Key = "protocol.assembly";

    private static readonly ConcurrentDictionary<ulong, ProtocolLibrary> Loaded = new();

    private readonly Assembly _assembly;

    private ProtocolLibrary(ulong id, InputFile file)
    {
        Id = id;
        Bytes = ImmutableCollectionsMarshal.AsImmutableArray(file.Bytes);

        // Each library has its own load context, so that a study can compare two builds with the same assembly name.
        _assembly = new AssemblyLoadContext(file.Path).LoadFromStream(new MemoryStream(file.Bytes));
        var inspection = new AssemblyInspector(file, _assembly);
        Protocols = inspection.Protocols();
        Frames = inspection.Frames();
        Hazards = [.. HazardScan.Of(_assembly, file.Bytes)];
    }

    /// <summary>A hash of its bytes, by which machines refer to it.</summary>
    public ulong Id { get; }

    public ImmutableArray<byte> Bytes { get; }

    /// <summary>Its settings types, by name.</summary>
    public IReadOnlyDictionary<string, Type> Protocols { get; }

    /// <summary>Its frame types, in an order that is the same on every machine.</summary>
    public IReadOnlyList<Type> Frames { get; }

    /// <summary>Warnings about anything in it that could make a result nondeterministic.</summary>
    public IReadOnlyList<string> Hazards { get; }

    /// <exception cref="InputException">The file holds no protocol that wsnemu can run.</exception>
    public static ProtocolLibrary Load(InputFile file)
    {
        ulong id = BitConverter.ToUInt64(SHA256.HashData(file.Bytes)) | 1;
        try
        {
            return Loaded.GetOrAdd(id, _ => new ProtocolLibrary(id, file));
        }
        catch (BadImageFormatException)
        {
            throw new InputException(
                file.Path,
                $"this is not a .NET assembly that can be run. {Key} takes the .dll in a project's bin folder."
            );
        }
    }

    /// <summary>The library that a type comes from, or null for one of wsnemu's own.</summary>
    public static ProtocolLibrary? Of(Type type) =>
        type.Assembly == typeof(Protocol).Assembly
            ? null
            : Loaded.Values.FirstOrDefault(library => library._assembly == type.Assembly);

    /// <summary>The library that a peer refers to.</summary>
    public static ProtocolLibrary WithId(ulong id) =>
        Loaded.GetValueOrDefault(id)
        ?? throw new InvalidDataException($"No protocol assembly {id:x16} has been loaded.");

    /// <summary>The protocols that a scenario can name, with or without a library.</summary>
    public static IReadOnlyDictionary<string, Type> ProtocolsOf(ProtocolLibrary? library) =>
        library?.Protocols ?? ProtocolCatalog.BuiltIn;
}
