using System.IO.Compression;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Formats.Results;

/// <summary>The cells that maps show, and some genes' values in them.</summary>
/// <param name="Cells">Rows of cells.tsv, from 0 and ascending.</param>
/// <param name="Genes">The leading markers, and the genes that the user asked for.</param>
internal sealed record MapSample(int[] Cells, SampledGene[] Genes)
{
    // More dots would only cover each other.
    public const int MostCells = 30_000;
    private const int FewestPerCluster = 50;

    /// <summary>All of the mapped cells, or a sample in which every cluster appears.</summary>
    /// <param name="mapped">The cells that have a place on the map.</param>
    /// <param name="clusters">The clusters of those.</param>
    /// <param name="seed">Decides the sample.</param>
    public static int[] Draw(int[] mapped, Grouping clusters, long seed)
    {
        if (mapped.Length <= MostCells) return mapped;
        var drawn = StratifiedSample.Draw(clusters, MostCells, FewestPerCluster, new(seed, "shown cells"));
        return Array.ConvertAll(drawn, cell => mapped[cell]);
    }

    public MapSample Where(Predicate<int> shown)
    {
        int[] places = [.. Enumerable.Range(0, Cells.Length).Where(place => shown(Cells[place]))];
        return places.Length == Cells.Length ? this : new(Array.FindAll(Cells, shown), Array.ConvertAll(Genes, gene =>
            gene with { Levels = SampledGene.Compress(Arrays.Gather<byte>(gene.Unpack(Cells.Length), places)) }));
    }
}

/// <summary>A gene's values, as finely as colours can show them.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Symbol">Its symbol.</param>
/// <param name="Lowest">The value of level 0.</param>
/// <param name="Highest">The value of level 255.</param>
/// <param name="Levels">A byte for each cell, compressed with zlib.</param>
internal sealed record SampledGene(string Id, string Symbol, float Lowest, float Highest, byte[] Levels)
{
    public static SampledGene Of(string id, string symbol, float[] values)
    {
        var (lowest, highest) = (values.Min(), values.Max());
        var scale = highest > lowest ? byte.MaxValue / ((double)highest - lowest) : 0;
        var levels = new byte[values.Length];
        for (var cell = 0; cell < levels.Length; cell++) levels[cell] = (byte)(((double)values[cell] - lowest) * scale + 0.5);
        return new(id, symbol, lowest, highest, Compress(levels));
    }

    public static byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 })) zlib.Write(bytes);
        return packed.ToArray();
    }

    public double[] Values(int cells) =>
        Array.ConvertAll(Unpack(cells), level => Lowest + level * ((double)Highest - Lowest) / byte.MaxValue);

    public byte[] Unpack(int cells)
    {
        var levels = new byte[cells];
        try
        {
            using var zlib = new ZLibStream(new MemoryStream(Levels), CompressionMode.Decompress);
            zlib.ReadExactly(levels);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException($"{ReportParts.FileName} is damaged. Restore it, or run the analysis again.", error);
        }
        return levels;
    }
}
