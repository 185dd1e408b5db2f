using System.Text.Json;
using System.Text.Json.Nodes;

namespace ScClust.Formats.Results;

/// <summary>Reads the JSON files of a result, each of which has a formatVersion.</summary>
internal static class VersionedJson
{
    public static T Parse<T>(string text, string origin, int version, JsonSerializerOptions options)
    {
        try
        {
            var root = JsonNode.Parse(text) as JsonObject;
            var found = root?["formatVersion"]?.Deserialize<int>();
            return found == version ? root.Deserialize<T>(options)!
                : found > version ? throw new InputException($"{origin} comes from a newer scclust. Upgrade to read it.")
                : throw new JsonException("It has no formatVersion.");
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            throw new InputException($"{origin} is damaged: {error.Message} Restore it, or run the analysis again.", error);
        }
    }
}
