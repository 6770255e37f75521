using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Settings;

/// <summary>One key of a settings record, as its <see cref="SettingAttribute"/> describes it.</summary>
internal sealed class SettingKey(
    string name,
    Type type,
    SettingAttribute attribute,
    Func<object, object?> get,
    Action<object, object?> set
)
{
    private readonly IReadOnlyList<string> _declaredChoices = [];

    private SettingKey(PropertyInfo property, SettingAttribute attribute)
        : this(
            JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name),
            property.PropertyType,
            attribute,
            property.GetValue,
            property.SetValue
        ) { }

    private SettingKey(DeclaredSetting declared)
        : this(
            declared.Name,
            declared.Type,
            declared.Attribute,
            settings => ((CommandSettings)settings).Values[declared.Name],
            (settings, value) => ((CommandSettings)settings).Values[declared.Name] = value
        ) => _declaredChoices = declared.Choices;

    public string Name => name;

    public SettingAttribute Attribute => attribute;

    /// <summary>The type of its value, without any <c>?</c>.</summary>
    public Type Type { get; } = Nullable.GetUnderlyingType(type) ?? type;

    /// <summary>Whether it holds further keys.</summary>
    public bool IsSection => HoldsKeys(Type);

    /// <summary>The words that it allows, if it is a choice.</summary>
    public IEnumerable<string> Choices =>
        Type.IsEnum ? Enum.GetValues(Type).Cast<object>().Select(SettingText.Of) : _declaredChoices;

    public static bool HoldsKeys(Type type) => type.IsClass && type != typeof(string) && type != typeof(RelayChoice);

    /// <summary>The type of a list's items, or null for any other type.</summary>
    public static Type? ItemType(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>)
            ? type.GenericTypeArguments[0]
            : null;

    /// <summary>
    /// Lists a record's keys in the order of their declaration. Its own come first, then those of concrete base
    /// records, then those of abstract ones, so the order does not depend on the names of source files.
    /// </summary>
    public static IReadOnlyList<SettingKey> Of(Type settings) =>
        [
            .. from property in settings.GetProperties(
                BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic
            )
            let attribute = property.GetCustomAttribute<SettingAttribute>()
            where attribute is not null
            let owner = property.DeclaringType!
            orderby owner != settings, owner.IsAbstract, InheritanceDepth(owner), property.MetadataToken
            select new SettingKey(property, attribute),
        ];

    /// <summary>Lists the keys of a record, or those that a protocol's command has declared.</summary>
    public static IReadOnlyList<SettingKey> In(object settings) =>
        settings is CommandSettings given
            ? [.. given.Command.Description.Settings.Select(declared => new SettingKey(declared))]
            : Of(settings.GetType());

    /// <summary>
    /// Returns the dotted key and the problem of each value that is out of range, in a record and its sections.
    /// </summary>
    public static IEnumerable<(string Key, string Problem)> FindOutOfRange(object settings, string prefix = "") =>
        In(settings).SelectMany(key => key.FindOutOfRangeIn(key.Get(settings), prefix + key.Name));

    public object? Get(object settings) => get(settings);

    public void Set(object settings, object? value) => set(settings, value);

    private IEnumerable<(string Key, string Problem)> FindOutOfRangeIn(object? value, string path)
    {
        if (value is null)
            return [];
        if (IsSection)
            return FindOutOfRange(value, $"{path}.");
        if (ItemType(Type) is { } itemType && HoldsKeys(itemType))
        {
            IEnumerable<object> items = (IEnumerable<object>)value;
            return items.SelectMany((item, index) => FindOutOfRange(item, $"{path}.{index + 1}."));
        }

        return Problem(value) is { } problem ? [(path, problem)] : [];
    }

    private static int InheritanceDepth(Type type) => type.BaseType is { } parent ? 1 + InheritanceDepth(parent) : 0;

    private string? Problem(object value)
    {
        if (value is IEnumerable items and not string)
            return items.Cast<object>().Select(Problem).FirstOrDefault(problem => problem is not null);
        if (value is string word && _declaredChoices.Count > 0 && !_declaredChoices.Contains(word))
            return $"must be one of {string.Join(", ", _declaredChoices)}, not \"{word}\".";
        double? size = value switch
        {
            SimTime time => (double)time.Seconds,
            int or long or double or decimal => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            _ => null,
        };
        if (size is null || (size >= attribute.Min && size > attribute.Above && size <= attribute.Max))
            return null;
        return $"must be {BrokenRule(size.Value)}, not {SettingText.Of(value)}.";
    }

    private string BrokenRule(double size)
    {
        if (size > attribute.Max)
            return $"at most {Limit(attribute.Max)}";
        return size <= attribute.Above ? $"above {Limit(attribute.Above)}" : $"at least {Limit(attribute.Min)}";
    }

    private string Limit(double limit) =>
        SettingText.Of((ItemType(Type) ?? Type) == typeof(SimTime) ? new SimTime((long)(limit * 1e6)) : limit);
}
