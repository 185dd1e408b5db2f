using System.Reflection;
using System.Text.Json;
using ScClust.Formats;
using ScClust.Grains.Store;

namespace ScClust.Grains.Steps;

/// <summary>
/// Names a step or a workflow. Raise a step's version whenever the same arguments would give it another result.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class KindAttribute(string name, int version) : Attribute
{
    public string Name { get; } = name;

    public int Version { get; } = version;

    public override string ToString() => FormattableString.Invariant($"{Name}/{Version}");
}

/// <summary>The steps and workflows that a silo will run; an order can name nothing else.</summary>
internal sealed class Catalogue(params Assembly[] assemblies)
{
    private readonly Dictionary<string, Type> _types = assemblies
        .SelectMany(assembly => assembly.GetTypes())
        .Where(type => type.IsDefined(typeof(KindAttribute), inherit: false))
        .ToDictionary(KindOf);

    /// <summary>What steps may ask for beside the built-in algorithms.</summary>
    public Additions Additions { get; init; } = Additions.None;

    public static Order Write(object work) =>
        new(KindOf(work.GetType()), JsonSerializer.Serialize(work, work.GetType(), RecordJson.Options));

    public T Read<T>(Order order) where T : class
    {
        if (!_types.TryGetValue(order.Kind, out var type) || !type.IsAssignableTo(typeof(T)))
            throw new InputException(
                $"This silo does not know '{order.Kind}'. Run the same version of scclust on the client and all silos.");
        try
        {
            return (T?)JsonSerializer.Deserialize(order.Arguments, type, RecordJson.Options)
                ?? throw new JsonException("They are null.");
        }
        catch (Exception error) when (error is JsonException or FormatException or NotSupportedException)
        {
            throw new InputException($"The arguments of '{order.Kind}' cannot be read: {error.Message}", error);
        }
    }

    private static string KindOf(Type type) =>
        type.GetCustomAttribute<KindAttribute>()?.ToString() ?? throw new InvalidOperationException($"{type} has no [Kind].");
}
