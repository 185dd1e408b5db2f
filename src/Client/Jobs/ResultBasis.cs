using System.Text.Json;
using System.Text.Json.Serialization;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>Writes and reads run.json's <see cref="BasisRecord"/>.</summary>
internal static class ResultBasis
{
    private static readonly JsonSerializerOptions Json = new(RecordJson.Standard)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
        // An option that this version does not know would change the values unseen.
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    private static readonly JsonSerializerOptions Writing = new(Json) { Converters = { new RecordConverter() } };

    public static BasisRecord? Of(Basis? basis, ArtifactKey outcome) => basis is null ? null : new(
        JsonSerializer.SerializeToNode(basis.Cells.Options, Writing)!.AsObject(), Fingerprint(basis.Cells.Data),
        outcome.ToString());

    public static PreparationOptions Preparation(RunRecord run, string folder)
    {
        if (run.Basis is null)
            throw new InputException($"{folder} holds a result of '{run.Command}', which has no clusters. Give one that has.");
        try
        {
            return run.Basis.Preparation.Deserialize<PreparationOptions>(Json)!;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{Path.Combine(folder, ResultFolder.RunFile)}: the preparation cannot be read at {error.Path}. "
                + $"Restore the file, or use scclust {run.Version}, which wrote it.", error);
        }
    }

    /// <summary>The same for the same numbers and names, whatever files they came from.</summary>
    public static string Fingerprint(Dataset data) =>
        ArtifactKey.Describing($"{(int)data.Values} {string.Join(' ', Pieces(data))}").ToString();

    public static IEnumerable<ArtifactKey> Pieces(Dataset data) =>
        [data.CellNames.Key, data.GeneNames.Key, .. data.Chunks.Select(chunk => chunk.Key)];
}
