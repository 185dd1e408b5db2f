using System.IO.Compression;
using BenchmarkDotNet.Attributes;
using ScClust.Formats.Inputs;
using ScClust.Formats.MatrixMarket;
using ScClust.Formats.Text;

namespace ScClust.Kernels;

/// <summary>
/// The matrix.mtx.gz of 5,000 simulated cells. One thread inflates while another parses, so inflating is the limit.
/// </summary>
public class Reading
{
    private readonly List<TextBlock> _blocks = [];
    private readonly EntryBatch _batch = new();
    private byte[] _compressed = [];
    private EntryParser? _parser;

    [GlobalSetup]
    public void Prepare()
    {
        var folder = Directory.CreateTempSubdirectory("scclust-kernels-");
        var path = Path.Combine(folder.FullName, "matrix.mtx.gz");
        SimulatedFolder.Write(folder.FullName, new(Cells: 5000));
        (_compressed, _parser) = (File.ReadAllBytes(path), new(path, MatrixHeader.Read(path), ValueKind.Counts, missing: null));
        using (var reader = new TextBlockReader(path))
            while (reader.TryRead(out var block)) _blocks.Add(block);
        folder.Delete(recursive: true);

        double text = _blocks.Sum(block => block.Length);
        (Work.Of[nameof(Inflate)], Work.Of[nameof(Parse)]) = (new(text, "bytes"), new(text, "bytes", nameof(Inflate)));
    }

    [Benchmark]
    public void Inflate()
    {
        using var gzip = new GZipStream(new MemoryStream(_compressed), CompressionMode.Decompress);
        gzip.CopyTo(Stream.Null, TextBlockReader.BlockBytes);
    }

    [Benchmark]
    public void Parse()
    {
        foreach (var block in _blocks) _parser!.Parse(block, _batch);
    }
}
