using System.Globalization;
using System.IO.Compression;
using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Tests.MatrixMarket;

/// <summary>An entry with indices from 1, as in a file.</summary>
internal readonly record struct Entry(int Gene, int Cell, double Value)
{
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Gene} {Cell} {Value}");
}

/// <summary>A 10x folder that a test writes, spoils and reads.</summary>
internal sealed class TenXSample : IDisposable
{
    public const string Banner = "%%MatrixMarket matrix coordinate integer general\n";
    private const string RealBanner = "%%MatrixMarket matrix coordinate real general\n";
    private readonly ScratchFolder _folder = new();

    public TenXSample(int genes, int cells, string matrix)
    {
        Write("matrix.mtx", matrix);
        Write("features.tsv", string.Concat(Enumerable.Range(1, genes).Select(gene => $"id{gene}\tg{gene}\tGene Expression\n")));
        Write("barcodes.tsv", string.Concat(Enumerable.Range(1, cells).Select(cell => $"c{cell}\n")));
    }

    public TenXSample(int genes, int cells, IReadOnlyCollection<Entry> entries)
        : this(genes, cells, $"{RealBanner}{genes} {cells} {entries.Count}\n{string.Join('\n', entries)}\n")
    {
    }

    public InputOptions Options { get; set; } = new();

    public string Root => _folder.Root;

    public string this[string name] => _folder[name];

    public static byte[] Gzip(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(bytes);
        return packed.ToArray();
    }

    public static PackedColumns[] Chunks(CountSource source, ReadOptions options)
    {
        var chunks = new PackedColumns[source.Layout.Count];
        source.ReadChunks(options, (index, chunk) => chunks[index] = chunk);
        return chunks;
    }

    public static List<Entry> Entries(IEnumerable<PackedColumns> chunks)
    {
        var entries = new List<Entry>();
        var cell = 0;
        foreach (var chunk in chunks)
        {
            int[] rows = [.. chunk.UInt16Rows, .. chunk.Int32Rows];
            double[] values = [.. chunk.ByteValues, .. chunk.UInt16Values, .. chunk.SingleValues, .. chunk.DoubleValues];
            for (var column = 0; column < chunk.Columns; column++, cell++)
                for (var i = chunk.Offsets[column]; i < chunk.Offsets[column + 1]; i++)
                    entries.Add(new(rows[i] + 1, cell + 1, values[i]));
        }
        return entries;
    }

    public void Write(string name, string text) => File.WriteAllBytes(this[name], Encoding.UTF8.GetBytes(text));

    public CountSource Open() => CountSources.Open(Root, Options);

    public List<Entry> Read(int threads = 2) => Entries(Chunks(Open(), new(threads)));

    /// <summary>The message of the refusal, having checked that threads do not change it.</summary>
    public string Refusal()
    {
        int[] threadCounts = [1, 2, 5];
        var messages = threadCounts.Select(threads => Assert.Throws<InputException>(() => Read(threads)).Message);
        return Assert.Single(messages.Distinct());
    }

    public void Dispose() => _folder.Dispose();
}
