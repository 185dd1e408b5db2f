using ScClust.Formats.Results;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>Resources for reading. None of them changes the chunks or an error message.</summary>
/// <param name="Threads">The most threads to keep busy, the caller's included.</param>
/// <param name="ScratchFolder">Where entries that are not in cell order are sorted; the system's folder if null.</param>
/// <param name="MemoryBytes">The memory for that sorting.</param>
internal sealed record ReadOptions(int Threads = 1, string? ScratchFolder = null, long MemoryBytes = 96 << 20);

/// <summary>An opened input of any format: its names are read and checked, its counts are not yet.</summary>
internal abstract class CountSource
{
    public const int MaxCells = 100_000_000, MaxGenes = 10_000_000;

    /// <summary>Doubles hold whole numbers exactly up to about here, and sums of squares stay finite.</summary>
    public const double MaxValue = 1e15;

    private string[] _notes = [];
    private Column[] _metadata = [];

    /// <summary>What the input was understood to be, in words for the user.</summary>
    public required string Format { get; init; }

    /// <summary>The full paths of the files that are read, the one with the counts first.</summary>
    public required string[] Files { get; init; }

    /// <summary>Distinct names, in input order.</summary>
    public required string[] CellNames { get; init; }

    /// <summary>One for each row of the chunks.</summary>
    public required string[] GeneIds { get; init; }

    /// <summary>One for each row of the chunks; the id where the input has none. They may repeat.</summary>
    public required string[] GeneSymbols { get; init; }

    /// <summary>One for each row of the chunks, as 10x names them. See <see cref="FeatureSelection"/>.</summary>
    public required string[] FeatureTypes { get; init; }

    /// <summary>What the user said the numbers are, or else what a sample of them shows.</summary>
    public required ValueKind Values { get; init; }

    /// <summary>What the input says about each cell, in the order of <see cref="CellNames"/>. Missing is "" or NaN.</summary>
    public Column[] Metadata { get => _metadata; init => _metadata = value; }

    /// <summary>Whether most barcodes seem to be empty droplets. All are still read; quality control must drop them.</summary>
    public bool MostlyEmpty { get; init; }

    /// <summary>What was left out, renamed or chosen, in sentences for the user.</summary>
    public required string[] Notes { get => _notes; init => _notes = value; }

    public ChunkLayout Layout => new(CellNames.Length);

    /// <summary>Adds notes on how the file was found, which its reader cannot know.</summary>
    public void NoteFirst(IEnumerable<string> notes) => _notes = [.. notes, .. _notes];

    /// <summary>Replaces the metadata, as when the user's own table has been joined to it.</summary>
    public void Annotate(Column[] metadata, IEnumerable<string> notes) => (_metadata, _notes) = (metadata, [.. _notes, .. notes]);

    /// <summary>Each chunk once and in order, through a scratch file.</summary>
    public IEnumerable<PackedColumns> InOrder(
        ReadOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        using var chunks = new SpooledChunks(this, options, progress, cancellation);
        foreach (var chunk in chunks) yield return chunk;
    }

    /// <summary>Reads the counts. No chunk is final before this returns, since the end of a file can prove it bad.</summary>
    /// <param name="options">Resources.</param>
    /// <param name="sink">
    /// Takes each chunk of <see cref="Layout"/> with its index, and may keep it. It may be called again for an index, and the
    /// last call wins. It must allow calls from several threads at once for different indices.
    /// </param>
    /// <param name="progress">Takes the share done, which rises from 0 to 1.</param>
    /// <param name="cancellation">Stops the read.</param>
    public abstract void ReadChunks(
        ReadOptions options, Action<int, PackedColumns> sink, Action<double>? progress = null,
        CancellationToken cancellation = default);
}
