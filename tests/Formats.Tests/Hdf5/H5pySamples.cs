using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.MatrixMarket;

namespace ScClust.Formats.Tests.Hdf5;

/// <summary>The files of write_samples.py, written once for all the tests that read them.</summary>
[CollectionDefinition(nameof(H5pySamples))]
public sealed class H5pySamples : ICollectionFixture<H5pySamples>, IDisposable
{
    public const int Cells = 300, Genes = 70;

    private readonly ScratchFolder _folder = new();
    private readonly Lazy<string> _root;

    public H5pySamples() => _root = new(() =>
    {
        Python.Run("write_samples.py", _folder.Root);
        return _folder.Root;
    });

    public string Root => _root.Value;

    /// <summary>By the script's formula.</summary>
    internal static List<Entry> Counts { get; } =
    [
        .. from cell in Enumerable.Range(0, Cells)
           from gene in Enumerable.Range(0, Genes)
           where (cell * 7 + gene * gene) % 5 < 2 && cell % 11 != 3
           select new Entry(gene + 1, cell + 1, (cell + 3 * gene) % 100 + 1),
    ];

    public string this[string name] => Path.Combine(Root, name);

    internal static List<Entry> Read(CountSource source, int threads = 2) =>
        TenXSample.Entries(TenXSample.Chunks(source, new(threads)));

    internal CountSource Open(string name, InputOptions? options = null) => CountSources.Open(this[name], options);

    public void Dispose() => _folder.Dispose();
}
