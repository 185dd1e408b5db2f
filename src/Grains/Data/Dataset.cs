using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Store;
using ScClust.Numerics.Matrices;

namespace ScClust.Grains.Data;

/// <summary>
/// An input in the store. Each piece is stored under the hash of its content and steps name only the pieces that they read, so
/// the same counts share their results whatever file they came from.
/// </summary>
/// <param name="Cells">The number of cells.</param>
/// <param name="Genes">The number of genes or other features.</param>
/// <param name="Values">What the numbers are.</param>
/// <param name="MostlyEmpty">Whether most barcodes are empty droplets.</param>
/// <param name="Chunks">The numbers, cut as <see cref="ChunkLayout"/> says.</param>
/// <param name="CellNames">The names of the cells.</param>
/// <param name="GeneNames">The names of the rows.</param>
/// <param name="Metadata">What is known of each cell.</param>
internal sealed record Dataset(
    int Cells, int Genes, ValueKind Values, bool MostlyEmpty, Artifact<PackedColumns>[] Chunks,
    Artifact<CellNames> CellNames, Artifact<GeneNames> GeneNames, Artifact<Table> Metadata)
{
    /// <summary>The numbers as they were given.</summary>
    public Expression Raw() => new(Cells, Genes, Chunks, new AsGiven());
}

internal sealed record CellNames(string[] Names);

internal sealed record GeneNames(string[] Ids, string[] Symbols, string[] Types);

/// <summary>A number for each cell, or for each gene.</summary>
internal sealed record CellValues(double[] Values)
{
    public static double[] Join(IEnumerable<CellValues> runs) => Numerics.Arrays.Concat(runs.Select(run => run.Values));

    /// <summary>Adds them up place by place, in the order given.</summary>
    public static double[] Sum(IEnumerable<CellValues> parts) =>
        parts.Select(part => part.Values).Aggregate((sums, more) => [.. sums.Zip(more, (sum, value) => sum + value)]);
}

/// <summary>Some rows, ascending.</summary>
internal sealed record GeneList(int[] Rows);
