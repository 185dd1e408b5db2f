using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;

namespace ScClust.Grains.Tests.Store;

/// <summary>The record converter must be only a quicker way to what the library does by itself.</summary>
public class RecordJsonTests
{
    private static readonly Type[] Work =
        [.. typeof(Step).Assembly.GetTypes().Where(type => type.IsDefined(typeof(KindAttribute), inherit: false))];

    [Fact]
    public void EveryStepWorkflowAndResult_IsWrittenAndReadAsByTheLibrary()
    {
        var (seen, due) = (new HashSet<Type>(), new Stack<Type>([.. Work, .. Work.SelectMany(ResultOf)]));
        while (due.TryPop(out var type))
        {
            if (!seen.Add(type)) continue;
            for (var variant = 0; variant < 16; variant++)
            {
                var json = Example(type, variant, due)!.ToJsonString();
                var (standard, quick) = (Read(json, type, RecordJson.Standard), Read(json, type, RecordJson.Options));
                var expected = JsonSerializer.Serialize(standard, type, RecordJson.Standard);
                Assert.Equal(expected, JsonSerializer.Serialize(standard, type, RecordJson.Options));
                Assert.Equal(expected, JsonSerializer.Serialize(quick, type, RecordJson.Standard));
            }
        }
        Assert.InRange(seen.Count, Work.Length + 100, int.MaxValue);
    }

    [Theory]
    [InlineData("""{"size":1}""")]
    [InlineData("""{"name":null,"size":1}""")]
    [InlineData("""{"name":"a","size":null}""")]
    [InlineData("""{"name":"a"}""")]
    [InlineData("""{"name":1,"size":1}""")]
    [InlineData("""{"name":"a","size":1,"day":"monday"}""")]
    [InlineData("""{"name":"a","size":1,"shape":[]}""")]
    [InlineData("""{"name":"a","size":1,"shape":{"$type":"square"}}""")]
    [InlineData("""{"name":"a","size":1,"shape":{"$type":"circle"}}""")]
    [InlineData("""{"name":"a","size":1""")]
    public void WhatTheLibraryRefuses_IsRefused(string json)
    {
        Assert.Throws<JsonException>(() => Read(json, typeof(Sample), RecordJson.Standard));
        Assert.Throws<JsonException>(() => Read(json, typeof(Sample), RecordJson.Options));
    }

    [Fact]
    public void FieldsOfOtherVersions_ArePassedOverOrTakeTheirDefaults() => Assert.Equal(
        new Sample("a", DayOfWeek.Friday, new Circle(double.NaN)) { Size = 2 },
        Read("""{"gone":{"x":[1,{}]},"size":2,"shape":{"$type":"circle","radius":"NaN"},"name":"a"}""", typeof(Sample),
            RecordJson.Options));

    [Fact]
    public void ANullThatCouldNotBeReadBack_IsNotWritten() =>
        Assert.Throws<JsonException>(() => JsonSerializer.Serialize(new Sample(null!) { Size = 1 }, RecordJson.Options));

    private static object? Read(string json, Type type, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(json, type, options);

    private static Type[] ResultOf(Type work) => work.BaseType is not { } kind ? []
        : kind.IsGenericType && kind.GetGenericTypeDefinition() == typeof(Step<>) ? kind.GenericTypeArguments
        : ResultOf(kind);

    /// <summary>JSON that fits the library's contract for a type. The types that its artifacts hold become due.</summary>
    private static JsonNode? Example(Type type, int variant, Stack<Type> due, int depth = 0)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Artifact<>)) due.Push(type.GenericTypeArguments[0]);
        if (type == typeof(ArtifactKey)) return ArtifactKey.Describing($"{variant}").ToString();
        if (type == typeof(string)) return "é\"";
        if (type == typeof(bool)) return variant % 2 == 0;
        if (type == typeof(byte[])) return "AQI=";
        if (type.IsPrimitive || type.IsEnum) return variant % 3;

        var (contract, record) = (RecordJson.Standard.GetTypeInfo(type), new JsonObject());
        if (contract.Kind == JsonTypeInfoKind.Dictionary) return record;
        if (contract.Kind == JsonTypeInfoKind.Enumerable)
            return depth > 6 ? [] : new JsonArray(Example(contract.ElementType!, variant, due, depth + 1));
        if (contract.PolymorphismOptions?.DerivedTypes is [_, ..] kinds)
        {
            var kind = kinds[depth > 6 ? 0 : variant % kinds.Count];
            (record["$type"], contract) = ((string?)kind.TypeDiscriminator, RecordJson.Standard.GetTypeInfo(kind.DerivedType));
        }
        foreach (var property in contract.Properties.Where(property => property.IsRequired || variant != 1))
            record[property.Name] = property.IsSetNullable && (variant == 0 || depth > 6)
                ? null
                : Example(property.PropertyType, variant, due, depth + 1);
        return record;
    }

    internal sealed record Sample(string Name, DayOfWeek? Day = DayOfWeek.Friday, Shape? Shape = null)
    {
        public required int Size { get; init; }
    }

    [JsonDerivedType(typeof(Circle), "circle")]
    internal abstract record Shape;

    internal sealed record Circle(double Radius) : Shape;
}
