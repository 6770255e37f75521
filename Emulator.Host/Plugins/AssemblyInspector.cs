using System.Reflection;
using Emulator.Coordinator.Settings;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Host.Plugins;

/// <summary>
/// Finds the protocols and frames in a user's assembly, and refuses at load time what would fail during a run.
/// </summary>
internal sealed class AssemblyInspector
{
    private static readonly Type[] Scalars =
    [
        typeof(string),
        typeof(bool),
        typeof(int),
        typeof(long),
        typeof(double),
        typeof(decimal),
        typeof(SimTime),
    ];

    private readonly InputFile _file;
    private readonly Type[] _types;

    public AssemblyInspector(InputFile file, Assembly assembly)
    {
        _file = file;
        foreach (AssemblyName needed in assembly.GetReferencedAssemblies())
        {
            try
            {
                Assembly.Load(needed);
            }
            catch (IOException)
            {
                throw Problem(
                    $"it needs {needed.Name} {needed.Version}, which this wsnemu does not have. "
                        + "A protocol must be one file that uses only .NET 10 and Emulator.Nodes."
                );
            }
        }

        try
        {
            _types = [.. assembly.GetTypes().OrderBy(type => type.FullName, StringComparer.Ordinal)];
        }
        catch (ReflectionTypeLoadException exception)
        {
            throw Problem($"it was built for another version of wsnemu. {exception.LoaderExceptions[0]?.Message}");
        }
    }

    public SortedDictionary<string, Type> Protocols()
    {
        var protocols = new SortedDictionary<string, Type>(StringComparer.Ordinal);
        foreach (Type type in ConcreteSubclassesOf<ProtocolSettings>().Where(HasProtocolAttribute))
        {
            string name = ProtocolCatalog.DescribeRecord(type).Name;
            if (string.IsNullOrEmpty(name) || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_'))
            {
                throw Problem(
                    $"{type.Name} is named {InputException.Quote(name ?? "")}. "
                        + "A protocol's name has only letters, digits, - and _."
                );
            }

            if (ProtocolCatalog.BuiltIn.ContainsKey(name) || !protocols.TryAdd(name, type))
            {
                throw Problem(
                    $"{type.Name} is named \"{name}\", and so is another protocol. "
                        + "Their results could not be told apart."
                );
            }

            CheckSettings(type);
        }

        return protocols.Count > 0
            ? protocols
            : throw Problem("it has no record that derives from ProtocolSettings and has a [Protocol] attribute.");
    }

    public Type[] Frames()
    {
        Type[] frames = [.. ConcreteSubclassesOf<Frame>()];
        foreach (Type frame in frames)
        {
            if (frame.ContainsGenericParameters)
                throw Problem($"the frame {frame.Name} cannot be sent. A frame cannot be generic.");
            try
            {
                FrameKind.OfRecord(frame);
            }
            catch (NotSupportedException exception)
            {
                throw Problem($"the frame {frame.Name} cannot be sent. {exception.Message}");
            }
        }

        return frames;
    }

    private static bool HasProtocolAttribute(Type type) => type.IsDefined(typeof(ProtocolAttribute), inherit: false);

    private static bool IsUnsettableSetting(PropertyInfo property) =>
        property.IsDefined(typeof(SettingAttribute)) && property.SetMethod?.IsPublic != true;

    private IEnumerable<Type> ConcreteSubclassesOf<T>() =>
        _types.Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract);

    private void CheckSettings(Type settings)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        if (settings.ContainsGenericParameters || settings.GetConstructor([]) is null)
            throw Problem($"{settings.Name} needs a constructor with no parameters. Make its keys init properties.");
        if (Array.Find(settings.GetProperties(Any), IsUnsettableSetting) is { } unsettable)
            throw Problem($"the setting {settings.Name}.{unsettable.Name} must be public, with get and init.");

        object defaults = Defaults(settings);
        foreach (SettingKey key in SettingKey.Of(settings))
        {
            Type type = SettingKey.ItemType(key.Type) ?? key.Type;
            if (defaults is ProtocolSettings && key.Name is "name" or "assembly")
                throw Problem($"{settings.Name} has a setting \"{key.Name}\", which is a key of wsnemu's own.");
            if (key.Get(defaults) is double value && !double.IsFinite(value))
            {
                throw Problem(
                    $"the setting {key.Name} must default to a finite number. For \"none\", "
                        + "make it a double? that is null."
                );
            }

            bool holdsSettings = key.IsSection && key.Get(defaults) is not null && SettingKey.Of(key.Type).Count > 0;
            if (defaults is ProtocolSettings && holdsSettings)
            {
                CheckSettings(key.Type);
            }
            else if (!type.IsEnum && !Scalars.Contains(type))
            {
                throw Problem(
                    $"the setting {key.Name} is a {type.Name}. It must be bool, int, long, double, decimal, "
                        + "string, SimTime, an enum, an IReadOnlyList of one of these, "
                        + "or a record of such settings that is not null."
                );
            }
        }
    }

    private object Defaults(Type settings)
    {
        try
        {
            return Activator.CreateInstance(settings)!;
        }
        catch (TargetInvocationException exception)
        {
            throw Problem($"making a {settings.Name} throws: {exception.GetBaseException().Message}");
        }
    }

    private InputException Problem(string problem) => new(_file.Path, problem);
}
