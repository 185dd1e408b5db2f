using System.Text.Json;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;

namespace ScClust.Grains.Data;

/// <summary>Reads an input into a store, unless the store has what the same files and options gave before.</summary>
/// <param name="artifacts">The store.</param>
/// <param name="source">The input.</param>
/// <param name="options">How it was opened.</param>
/// <param name="checksums">Of its files.</param>
/// <param name="replace">Whether to write everything anew: where one piece was damaged, others may be.</param>
internal sealed class DatasetUpload(
    Artifacts artifacts, CountSource source, InputOptions options, string[] checksums, bool replace = false)
{
    // Raise this when a reader would give other numbers or names for the same bytes.
    private const int ReaderVersion = 1;

    // A file's name can decide how it is read, which the format and the notes then say.
    private readonly Artifact<Dataset> _manifest = new(ArtifactKey.Describing(
        JsonSerializer.Serialize(
            new Recipe(ReaderVersion, options, checksums, source.Format, source.Notes), RecordJson.Options)));

    /// <summary>The key of the note that these files were read.</summary>
    public ArtifactKey Key => _manifest.Key;

    /// <summary>The earlier upload, if all of it is still there.</summary>
    public Dataset? Find()
    {
        try
        {
            var stored = !replace && artifacts.Contains(_manifest.Key) ? artifacts.Load(_manifest) : null;
            return stored is not null && stored.Chunks.All(chunk => artifacts.Contains(chunk.Key))
                ? Describe(stored.Chunks)
                : null;
        }
        catch (DamagedArtifactException)
        {
            return null;
        }
    }

    public Dataset Read(ReadOptions resources, Action<double> progress, CancellationToken cancellation)
    {
        var chunks = new Artifact<PackedColumns>[source.Layout.Count];
        source.ReadChunks(resources, (index, chunk) => chunks[index] = artifacts.Upload(chunk, replace), progress, cancellation);
        var dataset = Describe(chunks);
        artifacts.Save(_manifest.Key, dataset);
        return dataset;
    }

    private Dataset Describe(Artifact<PackedColumns>[] chunks) => new(
        source.CellNames.Length, source.GeneIds.Length, source.Values, source.MostlyEmpty, chunks,
        artifacts.Upload(new CellNames(source.CellNames), replace),
        artifacts.Upload(new GeneNames(source.GeneIds, source.GeneSymbols, source.FeatureTypes), replace),
        artifacts.Upload(new Table("metadata.tsv", source.Metadata), replace));

    private sealed record Recipe(int ReaderVersion, InputOptions Options, string[] Checksums, string Format, string[] Notes);
}
