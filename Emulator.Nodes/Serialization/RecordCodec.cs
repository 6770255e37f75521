using System.Linq.Expressions;
using System.Reflection;

namespace Emulator.Nodes.Serialization;

/// <summary>Encodes a positional record as its parameters, one after another.</summary>
internal static class RecordCodec
{
    private const BindingFlags OwnMembers =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Returns a <see cref="Codec{T}"/> of <paramref name="type"/>.</summary>
    public static object Derive(Type type, Func<Type, object> codecOf, bool willRead)
    {
        ConstructorInfo constructor = PrimaryConstructor(type)
            ?? throw new NotSupportedException(
                $"{type.Name} cannot be encoded. Use a sealed record or a readonly record struct that holds "
                    + "its positional "
                    + "parameters and nothing else, and ImmutableArray for a list."
            );
        var members = constructor
            .GetParameters()
            .Select(parameter => (parameter.Name!, Expression.Constant(codecOf(parameter.ParameterType))))
            .ToArray();
        return typeof(RecordCodec)
            .GetMethod(nameof(Compile), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type)
            .Invoke(null, [constructor, members, willRead])!;
    }

    /// <summary>
    /// State outside the parameters would reach a neighbour in the same process for free, and never one in another.
    /// So the constructor must account for every field.
    /// </summary>
    private static ConstructorInfo? PrimaryConstructor(Type type)
    {
        var fields = new List<FieldInfo>();
        for (Type? level = type; level is not null; level = level.BaseType)
            fields.AddRange(level.GetFields(OwnMembers));
        if (!type.IsSealed || type.IsArray || fields.Exists(field => !field.IsInitOnly))
            return null;
        return Array.Find(type.GetConstructors(), constructor =>
            constructor.GetParameters() is var parameters
            && parameters.Length == fields.Count
            && Array.TrueForAll(parameters, p => type.GetProperty(p.Name!)?.PropertyType == p.ParameterType)
        );
    }

    private static Codec<T> Compile<T>(
        ConstructorInfo constructor,
        (string Name, ConstantExpression Codec)[] members,
        bool willRead
    )
    {
        ParameterExpression writer = Expression.Parameter(typeof(WireWriter));
        ParameterExpression reader = Expression.Parameter(typeof(WireReader));
        ParameterExpression value = Expression.Parameter(typeof(T));
        var writes = members.Select(
            Expression (member) =>
                Expression.Invoke(
                    Expression.Property(member.Codec, nameof(Codec<>.Write)),
                    writer,
                    Expression.Property(value, member.Name)
                )
        );
        var reads = members.Select(member =>
            Expression.Invoke(Expression.Property(member.Codec, nameof(Codec<>.Read)), reader)
        );

        var read = new Lazy<Func<WireReader, T>>(() =>
            Expression.Lambda<Func<WireReader, T>>(Expression.New(constructor, reads), reader).Compile()
        );
        var write = Expression.Lambda<Action<WireWriter, T>>(
            Expression.Block(writes.Append(Expression.Empty())),
            writer,
            value
        );
        return new Codec<T>(write.Compile(), willRead ? read.Value : r => read.Value(r));
    }
}
