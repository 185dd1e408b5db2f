using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ScClust.Grains.Store;

/// <summary>How records become JSON, in artifacts and in messages alike.</summary>
internal static class RecordJson
{
    /// <summary>The library's own way, for files that people read: its faults name their place.</summary>
    public static JsonSerializerOptions Standard { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { DropComputedProperties, LeaveVariantsToConverters } },
    };

    /// <summary>The same JSON from a quicker start.</summary>
    public static JsonSerializerOptions Options { get; } = new(Standard) { Converters = { new RecordConverter() } };

    private static void LeaveVariantsToConverters(JsonTypeInfo type)
    {
        if (type.Kind == JsonTypeInfoKind.None) type.PolymorphismOptions = null;
    }

    private static void DropComputedProperties(JsonTypeInfo type)
    {
        for (var i = type.Properties.Count - 1; i >= 0; i--)
            if (type.Properties[i].Set is null) type.Properties.RemoveAt(i);
    }
}
