using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ScClust.Grains.Store;

/// <summary>What of a record is stored, and how one is made, as <see cref="RecordJson.Standard"/> would find it.</summary>
internal sealed class RecordShape
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, RecordShape?> Known = [];

    private readonly ConstructorInfo? _constructor;
    private readonly ParameterInfo[] _parameters;

    private RecordShape(Type type)
    {
        Type = type;
        Variants = [.. type.GetCustomAttributes<JsonDerivedTypeAttribute>(inherit: false)];
        _constructor = type.GetConstructors() is [var only]
            ? only
            : Array.Find(type.GetConstructors(), one => one.IsDefined(typeof(JsonConstructorAttribute), inherit: false));
        _parameters = _constructor?.GetParameters() ?? [];

        List<PropertyInfo> properties = [];
        for (var level = type; level is not null; level = level.BaseType) properties.AddRange(level.GetProperties(Declared));
        Members =
        [
            .. properties.DistinctBy(property => property.Name).Where(IsStored)
                .OrderBy(property => property.GetCustomAttribute<JsonPropertyOrderAttribute>(inherit: false)?.Order ?? 0)
                .Select(property => new Member(property, Array.Find(
                    _parameters, parameter => property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)))),
        ];
    }

    public Type Type { get; }

    /// <summary>The records that may stand for this one, each with the name under which it is stored.</summary>
    public JsonDerivedTypeAttribute[] Variants { get; }

    public Member[] Members { get; }

    /// <summary>Null unless the type is a record class that has no converter of its own.</summary>
    public static RecordShape? Of(Type type) => Known.GetOrAdd(type, type =>
        type.GetMethod("<Clone>$", Declared) is null || type.IsDefined(typeof(JsonConverterAttribute), inherit: false)
            ? null
            : new(type));

    /// <summary>Makes a record of the members that were read.</summary>
    public object Make(Dictionary<Member, object?> values)
    {
        if (_constructor is null) throw new JsonException($"They do not say which kind of {Type.Name} is meant.");
        var arguments = Array.ConvertAll(_parameters, object? (_) => Type.Missing);
        foreach (var member in Members)
        {
            if (!values.TryGetValue(member, out var value))
            {
                if (member.IsRequired) throw new JsonException($"'{member.Name}' of {Type.Name} is missing.");
            }
            else if (member.Parameter is { } parameter) arguments[parameter.Position] = value;
        }
        var record = _constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
        foreach (var member in Members)
            if (member.Parameter is null && values.TryGetValue(member, out var value)) member.Property.SetValue(record, value);
        return record;
    }

    private static bool IsStored(PropertyInfo property) =>
        property.SetMethod is { IsPublic: true } && !property.IsDefined(typeof(JsonIgnoreAttribute), inherit: false);

    /// <summary>A stored property, and the constructor's parameter that sets it, if any.</summary>
    public sealed class Member(PropertyInfo property, ParameterInfo? parameter)
    {
        public PropertyInfo Property => property;

        public ParameterInfo? Parameter => parameter;

        public string Name { get; } = JsonNamingPolicy.CamelCase.ConvertName(property.Name);

        public bool IsRequired =>
            parameter is { HasDefaultValue: false } || property.IsDefined(typeof(RequiredMemberAttribute), inherit: false);

        public bool MayBeNull => Nullability.ReadState != NullabilityState.NotNull;

        private NullabilityInfo Nullability => field ??= new NullabilityInfoContext().Create(property);
    }
}
