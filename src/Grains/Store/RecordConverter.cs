using System.Text.Json;
using System.Text.Json.Serialization;

namespace ScClust.Grains.Store;

/// <summary>
/// Reads and writes records by plain reflection. The library's own way gives the same JSON, but first generates code for every
/// type that a record could hold, which takes longer than a small job. Collections and single values are left to the library.
/// </summary>
internal sealed class RecordConverter : JsonConverterFactory
{
    private const string VariantKey = "$type";

    public override bool CanConvert(Type typeToConvert) => RecordShape.Of(typeToConvert) is not null;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(typeToConvert))!;

    private static void WriteRecord(Utf8JsonWriter writer, object record, RecordShape shape, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        if (shape.Variants.Length > 0 && record.GetType() != shape.Type)
        {
            var variant = Array.Find(shape.Variants, variant => variant.DerivedType == record.GetType())
                ?? throw new NotSupportedException($"{shape.Type} has no [JsonDerivedType] for {record.GetType()}.");
            writer.WriteString(VariantKey, (string?)variant.TypeDiscriminator);
            shape = RecordShape.Of(variant.DerivedType)!;
        }
        foreach (var member in shape.Members)
        {
            writer.WritePropertyName(member.Name);
            var (value, type) = (Checked(member.Property.GetValue(record), member), TypeOf(member));
            if (value is null) writer.WriteNullValue();
            else if (IsNumbered(type, options)) writer.WriteNumberValue(((IConvertible)value).ToInt64(null));
            else if (RecordShape.Of(type) is { } inner) WriteRecord(writer, value, inner, options);
            else JsonSerializer.Serialize(writer, value, type, options);
        }
        writer.WriteEndObject();
    }

    private static object ReadRecord(ref Utf8JsonReader reader, RecordShape shape, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject) throw new JsonException($"{shape.Type.Name} must be an object.");
        reader.Read();
        if (shape.Variants.Length > 0 && reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals(VariantKey))
        {
            reader.Read();
            var name = reader.GetString();
            var variant = Array.Find(shape.Variants, variant => variant.TypeDiscriminator!.Equals(name))
                ?? throw new JsonException($"'{name}' is no kind of {shape.Type.Name}.");
            shape = RecordShape.Of(variant.DerivedType)!;
            reader.Read();
        }
        var values = new Dictionary<RecordShape.Member, object?>();
        for (; reader.TokenType == JsonTokenType.PropertyName; reader.Read())
        {
            var name = reader.GetString();
            reader.Read();
            if (Array.Find(shape.Members, member => member.Name == name) is { } member)
                values[member] = Checked(ReadValue(ref reader, TypeOf(member), options), member);
            else reader.Skip();
        }
        return shape.Make(values);
    }

    private static object? ReadValue(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? null
        : IsNumbered(type, options) ? Enum.ToObject(type, reader.GetInt64())
        : RecordShape.Of(type) is { } inner ? ReadRecord(ref reader, inner, options)
        : JsonSerializer.Deserialize(ref reader, type, options);

    private static bool IsNumbered(Type type, JsonSerializerOptions options) =>
        type.IsEnum && !options.Converters.Any(converter => converter.CanConvert(type));

    private static Type TypeOf(RecordShape.Member member) =>
        Nullable.GetUnderlyingType(member.Property.PropertyType) ?? member.Property.PropertyType;

    private static object? Checked(object? value, RecordShape.Member member) =>
        value is not null || member.MayBeNull
            ? value
            : throw new JsonException($"'{member.Name}' of {member.Property.DeclaringType!.Name} cannot be null.");

    private sealed class Typed<T> : JsonConverter<T> where T : class
    {
        private readonly RecordShape _shape = RecordShape.Of(typeof(T))!;

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            WriteRecord(writer, value, _shape, options);

        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            (T)ReadRecord(ref reader, _shape, options);
    }
}
