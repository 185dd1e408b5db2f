using System.Text.Json.Nodes;

namespace ScClust.Client.Tests;

/// <summary>The 300 genes by 200 cells of the reference files as a user would have them, with lists beside them.</summary>
internal static class SmallCounts
{
    private static readonly JsonNode Source = Reference.Load("counts-small");
    private static readonly ScratchFolder Scratch = new();

    static SmallCounts()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Scratch.Dispose();
        Write(Folder, _ => "Gene Expression");
        File.WriteAllLines(
            Metadata,
            Names("cells").Select((cell, at) => $"{cell},b{Source.At("batch")[at]},t{Source.At("group")[at]},{at % 7}")
                .Prepend("cell,batch,group,dose"));
    }

    public static string Folder => Scratch["counts"];

    /// <summary>With the columns batch, group and dose.</summary>
    public static string Metadata => Scratch["metadata.csv"];

    public static string[] Names(string axis) => [.. Source.At(axis).AsArray().Select(name => (string)name!)];

    public static string[] Genes(string list) => [.. Source.At(list).Ints().Select(gene => Names("genes")[gene])];

    public static string Write(string folder, Func<int, string> typeOfRow)
    {
        var (starts, rows, values) = (Source.At("colPtr").Ints(), Source.At("rowIndex").Ints(), Source.At("values").Ints());
        var counts = new int[300, 200];
        for (var cell = 0; cell < 200; cell++)
            for (var at = starts[cell]; at < starts[cell + 1]; at++) counts[rows[at], cell] = values[at];
        Samples.Write(folder, 300, 200, (gene, cell) => counts[gene, cell]);
        File.Delete(Path.Combine(folder, "genes.tsv"));
        File.WriteAllLines(
            Path.Combine(folder, "features.tsv"), Names("genes").Select((gene, row) => $"g{row}\t{gene}\t{typeOfRow(row)}"));
        File.WriteAllLines(Path.Combine(folder, "barcodes.tsv"), Names("cells"));
        return folder;
    }
}
