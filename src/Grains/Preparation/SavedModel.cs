using System.Text.Json;
using System.Text.Json.Serialization;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Store;

namespace ScClust.Grains.Preparation;

/// <summary>
/// A model that a result folder keeps as JSON, for a later command. Never rename a field, and give a new one a default.
/// </summary>
internal abstract record SavedModel
{
    private const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new(RecordJson.Standard)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = CurrentVersion;

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, GetType(), Json);

    /// <param name="path">The file, or the result folder that holds it.</param>
    /// <param name="name">Its name there.</param>
    /// <param name="origin">What writes it.</param>
    protected static T Read<T>(string path, string name, string origin) where T : SavedModel
    {
        var file = Directory.Exists(path) ? Path.Combine(path, name) : path;
        if (!File.Exists(file)) throw new InputException($"{file} does not exist. Give the result of {origin}.");
        var saved = VersionedJson.Parse<T>(File.ReadAllText(file), file, CurrentVersion, Json);
        return saved.IsConsistent() ? saved : throw new InputException($"{file} is damaged: its parts do not agree. Restore it.");
    }

    protected abstract bool IsConsistent();
}
