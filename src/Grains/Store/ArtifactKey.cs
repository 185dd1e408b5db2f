using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace ScClust.Grains.Store;

/// <summary>
/// The name of an artifact: a SHA-256 hash, and a number if it is one of a step's parts. No other text makes a key, so a key
/// cannot point outside a store.
/// </summary>
[JsonConverter(typeof(AsText))]
internal sealed partial record ArtifactKey
{
    private readonly string _text;

    private ArtifactKey(string text) => _text = text;

    /// <summary>The key of the step that made this artifact.</summary>
    public ArtifactKey Owner => new(_text[..64]);

    public static ArtifactKey? TryParse(string text) => Pattern().IsMatch(text) ? new(text) : null;

    public static ArtifactKey Parse(string text) =>
        TryParse(text) ?? throw new FormatException("An artifact key is 64 hexadecimal digits and an optional part number.");

    public static ArtifactKey FromHash(ReadOnlySpan<byte> sha256) => Parse(Convert.ToHexStringLower(sha256));

    /// <summary>The key of whatever a description determines.</summary>
    public static ArtifactKey Describing(string description) => FromHash(SHA256.HashData(Encoding.UTF8.GetBytes(description)));

    public ArtifactKey Part(int part) => Parse(FormattableString.Invariant($"{_text}.{part}"));

    public override string ToString() => _text;

    [GeneratedRegex(@"\A[0-9a-f]{64}(\.[0-9]{1,10})?\z")]
    private static partial Regex Pattern();

    private sealed class AsText : JsonConverter<ArtifactKey>
    {
        public override ArtifactKey Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, ArtifactKey value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value._text);
    }
}

/// <summary>A key that says what its artifact holds. Messages carry these in place of the data.</summary>
internal sealed record Artifact<T>(ArtifactKey Key) where T : class
{
    /// <summary>One of the further outputs of the step that made this artifact.</summary>
    public Artifact<TPart> Part<TPart>(int part) where TPart : class => new(Key.Part(part));
}
