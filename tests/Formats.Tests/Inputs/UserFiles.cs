using System.Globalization;
using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tests.MatrixMarket;

namespace ScClust.Formats.Tests.Inputs;

/// <summary>A folder of small files, and what they read as.</summary>
internal sealed class UserFiles : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public string Root => _folder.Root;

    public string this[string name] => _folder[name];

    /// <summary>The cells' names, then each gene's symbol and values: "c1 c2 | A 1 0 | B 0 2".</summary>
    public static string Show(CountSource source)
    {
        var values = TenXSample.Entries(source.InOrder(new(Threads: 2)))
            .ToDictionary(entry => (entry.Gene - 1, entry.Cell - 1), entry => entry.Value);
        var genes = source.GeneSymbols.Select((symbol, gene) => source.CellNames
            .Select((_, cell) => values.GetValueOrDefault((gene, cell)).ToString(CultureInfo.InvariantCulture)).Prepend(symbol));
        return string.Join(" | ", genes.Prepend(source.CellNames).Select(words => string.Join(' ', words)));
    }

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public CountSource Table(string text, InputOptions? options = null) => CountSources.Open(Write("table.txt", text), options);

    public void Dispose() => _folder.Dispose();
}
