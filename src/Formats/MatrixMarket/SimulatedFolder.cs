using System.Globalization;
using System.IO.Compression;
using System.Text;
using ScClust.Formats.Results;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Simulation;
using static ScClust.Formats.Inputs.FeatureSelection;

namespace ScClust.Formats.MatrixMarket;

/// <summary>Writes a simulation as a gzipped 10x v3 folder, with the true types in labels.tsv.</summary>
internal static class SimulatedFolder
{
    public const string LabelsFile = "labels.tsv";

    // Each run of cells with about this many UMIs is a gzip member, so threads can share the work in bounded memory.
    private const int UmisPerMember = 1 << 17, MostThreads = 16;

    /// <summary>Publishes all files or none, and returns the number of entries. Threads do not change the files.</summary>
    public static long Write(
        string path, SimulationOptions options, bool force = false, int threads = 1,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (options.Problem() is { } problem) throw new InputException(problem);
        // Every name that the reader accepts, so that files of two samples cannot end up side by side.
        string[] names = [.. TenXFiles.MatrixNames, .. TenXFiles.FeatureNames, .. TenXFiles.BarcodeNames, LabelsFile];
        using var folder = ResultFolder.Open(path, names, force, mark: TenXFiles.MatrixNames[0]);

        var simulator = new CountSimulator(options);
        var cells = Enumerable.Range(0, options.Cells);
        var features = simulator.GeneSymbols.Select((symbol, gene) => $"SIM{gene + 1:D6}\t{symbol}\t{GeneType}");
        var labels = cells.Select(cell => $"{Barcode(cell)}\ttype{simulator.Cell(cell).Type + 1}").Prepend("cell\tlabel");
        threads = Math.Min(threads, MostThreads);
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        long entries = 0;
        folder.Publish(
        [
            new(TenXFiles.MatrixNames[0], stream => entries = WriteMatrix(stream, simulator, parallel, progress)),
            new(TenXFiles.FeatureNames[0], stream => WriteLines(Gzip(stream), features)),
            new(TenXFiles.BarcodeNames[0], stream => WriteLines(Gzip(stream), cells.Select(Barcode))),
            new(LabelsFile, stream => WriteLines(stream, labels)),
        ]);
        return entries;
    }

    /// <summary>Sixteen bases. Multiplying by an odd number scrambles the indices and keeps them distinct.</summary>
    private static string Barcode(int cell) => string.Create(16, (uint)(cell + 1) * 0x9E3779B1, (bases, bits) =>
    {
        for (var i = 0; i < bases.Length; i++) bases[i] = "ACGT"[(int)(bits >> (30 - 2 * i)) & 3];
    }) + "-1";

    private static GZipStream Gzip(Stream stream) => new(stream, CompressionLevel.Fastest);

    private static void WriteLines(Stream stream, IEnumerable<string> lines)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16) { NewLine = "\n" };
        foreach (var line in lines) writer.WriteLine(line);
    }

    private static long WriteMatrix(Stream stream, CountSimulator simulator, ParallelOptions parallel, Action<double>? progress)
    {
        var options = simulator.Options;
        WriteHeader(stream, options, entries: 0);
        var cellsPerMember = Math.Max(1, UmisPerMember / options.Depth);
        var starts = Enumerable.Range(0, (options.Cells - 1) / cellsPerMember + 1).Select(member => member * cellsPerMember);
        long entries = 0;
        foreach (var batch in starts.Chunk(4 * parallel.MaxDegreeOfParallelism))
        {
            var members = new (byte[] Bytes, int Entries)[batch.Length];
            Parallel.For(0, batch.Length, parallel, i =>
            {
                var counts = simulator.Counts(batch[i], Math.Min(cellsPerMember, options.Cells - batch[i]));
                members[i] = (Member(counts.AsMatrix(), batch[i]), counts.NonZeros);
            });
            foreach (var member in members) stream.Write(member.Bytes);
            entries += members.Sum(member => member.Entries);
            progress?.Invoke(Math.Min(1, (double)(batch[^1] + cellsPerMember) / options.Cells));
        }
        stream.Position = 0;
        WriteHeader(stream, options, entries);
        return entries;
    }

    /// <summary>The entries are counted last, so the header is a member of fixed length that can be rewritten.</summary>
    private static void WriteHeader(Stream stream, SimulationOptions options, long entries)
    {
        var count = entries.ToString(CultureInfo.InvariantCulture);
        var comment = $"% scclust simulation: {options.Types} types, depth {options.Depth}, seed {options.Seed}";
        comment += new string(' ', 20 - count.Length);
        using var gzip = new GZipStream(stream, CompressionLevel.NoCompression, leaveOpen: true);
        gzip.Write(Encoding.ASCII.GetBytes($"{MatrixHeader.Banner}\n{comment}\n{options.Genes} {options.Cells} {count}\n"));
    }

    private static byte[] Member(Matrix counts, int firstCell)
    {
        const int LongestLine = 33;
        using var member = new MemoryStream();
        using (var gzip = Gzip(member))
        {
            var reader = counts.Read(Axis.Columns);
            var text = new byte[1 << 16];
            var length = 0;
            for (var cell = 0; cell < counts.Columns; cell++)
            {
                var column = reader.Sparse(cell);
                for (var i = 0; i < column.Count; i++)
                {
                    length = Append(text, length, column.Indices[i] + 1, ' ');
                    length = Append(text, length, firstCell + cell + 1, ' ');
                    length = Append(text, length, (int)column.Values[i], '\n');
                    if (length < text.Length - LongestLine) continue;
                    gzip.Write(text, 0, length);
                    length = 0;
                }
            }
            gzip.Write(text, 0, length);
        }
        return member.ToArray();
    }

    private static int Append(byte[] text, int at, int number, char separator)
    {
        ((uint)number).TryFormat(text.AsSpan(at), out var digits, provider: CultureInfo.InvariantCulture);
        text[at + digits] = (byte)separator;
        return at + digits + 1;
    }
}
