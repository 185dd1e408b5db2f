using ScClust.Formats.Export;
using ScClust.Formats.Results;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Simulation;
using static ScClust.Formats.Inputs.FeatureSelection;

namespace ScClust.Formats.MatrixMarket;

/// <summary>Writes a simulation as a gzipped 10x v3 folder, with the true types in labels.tsv.</summary>
internal static class SimulatedFolder
{
    public const string LabelsFile = "labels.tsv";
    private const string MatrixName = MatrixFolderWriter.Matrix + ".gz";

    // Each run of cells with about this many UMIs is a gzip member, so threads can share the work in bounded memory.
    private const int UmisPerMember = 1 << 17, MostThreads = 16;

    /// <summary>Publishes all files or none, and returns the number of entries. Threads do not change the files.</summary>
    public static long Write(
        string path, SimulationOptions options, bool force = false, int threads = 1,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (options.Problem() is { } problem) throw new InputException(problem);
        string[] names = [.. MatrixFolderWriter.AllNames, LabelsFile];
        using var folder = ResultFolder.Open(path, names, force, mark: MatrixName);

        var simulator = new CountSimulator(options);
        var cells = Enumerable.Range(0, options.Cells);
        var features = simulator.GeneSymbols.Select((symbol, gene) => $"SIM{gene + 1:D6}\t{symbol}\t{GeneType}");
        var barcodes = cells.Select(Barcode);
        var labels = cells.Select(cell => $"{Barcode(cell)}\ttype{simulator.Cell(cell).Type + 1}").Prepend("cell\tlabel");
        threads = Math.Min(threads, MostThreads);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        long entries = 0;
        folder.Publish(
        [
            new(MatrixName, stream => entries = WriteMatrix(stream, simulator, parallel, progress)),
            new(MatrixFolderWriter.Features + ".gz", stream => MatrixFolderWriter.WriteLines(stream, gzip: true, features)),
            new(MatrixFolderWriter.Barcodes + ".gz", stream => MatrixFolderWriter.WriteLines(stream, gzip: true, barcodes)),
            new(LabelsFile, stream => MatrixFolderWriter.WriteLines(stream, gzip: false, labels)),
        ]);
        return entries;
    }

    /// <summary>Sixteen bases. Multiplying by an odd number scrambles the indices and keeps them distinct.</summary>
    private static string Barcode(int cell) => string.Create(16, (uint)(cell + 1) * 0x9E3779B1, (bases, bits) =>
    {
        for (var i = 0; i < bases.Length; i++) bases[i] = "ACGT"[(int)(bits >> (30 - 2 * i)) & 3];
    }) + "-1";

    private static long WriteMatrix(Stream stream, CountSimulator simulator, ParallelOptions parallel, Action<double>? progress)
    {
        var options = simulator.Options;
        var comment = $"scclust simulation: {options.Types} types, depth {options.Depth}, seed {options.Seed}";
        var header = new MatrixHeader(MatrixField.Integer, options.Genes, options.Cells, Entries: 0, SizeLine: 3);
        MatrixFolderWriter.WriteHeader(stream, gzip: true, header, comment);
        var cellsPerMember = Math.Max(1, UmisPerMember / options.Depth);
        var starts = Enumerable.Range(0, (options.Cells - 1) / cellsPerMember + 1).Select(member => member * cellsPerMember);
        long entries = 0;
        foreach (var batch in starts.Chunk(4 * parallel.MaxDegreeOfParallelism))
        {
            var members = new (byte[] Bytes, int Entries)[batch.Length];
            Parallel.For(0, batch.Length, parallel, i =>
            {
                var counts = simulator.Counts(batch[i], Math.Min(cellsPerMember, options.Cells - batch[i]));
                members[i] = (Member(counts, batch[i]), counts.NonZeros);
            });
            foreach (var member in members) stream.Write(member.Bytes);
            entries += members.Sum(member => member.Entries);
            progress?.Invoke(Math.Min(1, (double)(batch[^1] + cellsPerMember) / options.Cells));
        }
        stream.Position = 0;
        MatrixFolderWriter.WriteHeader(stream, gzip: true, header with { Entries = entries }, comment);
        return entries;
    }

    private static byte[] Member(PackedColumns counts, int firstCell)
    {
        using var member = new MemoryStream();
        using (var gzip = MatrixFolderWriter.Body(member, gzip: true)) MatrixFolderWriter.WriteEntries(gzip, counts, firstCell);
        return member.ToArray();
    }
}
