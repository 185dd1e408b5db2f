using System.Text.Json;
using System.Text.Json.Serialization;

namespace ScClust.Formats.Results;

/// <summary>report.json: what the report needs beside the tables and run.json. A new field needs a default.</summary>
/// <param name="Methods">A paragraph that could go into a paper.</param>
/// <param name="Sections">The method's own charts and tables.</param>
internal sealed record ReportParts(string Methods, Section[] Sections)
{
    public const string FileName = "report.json", UsualMap = "UMAP";
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static ReportParts None => new("", []);

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>What the values of genes are, for axes and colour bars.</summary>
    public string Unit { get; init; } = "value";

    /// <summary>The method that drew the map.</summary>
    public string Map { get; init; } = UsualMap;

    /// <summary>The ids of the genes that the user asked to see.</summary>
    public string[] ChosenGenes { get; init; } = [];

    public MapSample? Sample { get; init; }

    public static ReportParts Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        return File.Exists(path) ? VersionedJson.Parse<ReportParts>(File.ReadAllText(path), path, CurrentVersion, Json) : None;
    }

    public ResultFile ToFile() => new(FileName, stream => JsonSerializer.Serialize(stream, this, Json));
}
