using System.CommandLine;
using System.Text.Json;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats.Inputs;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.QualityControl;

namespace ScClust.Client.Commands;

internal static class InspectCommand
{
    private const int NamesShown = 3, ColumnsShown = 20;

    private static readonly Option<bool> Json = Flag.Switch("--json", "Print JSON, for programs");
    private static readonly JsonSerializerOptions Indented = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "inspect", "Read an input to its end, and say what it was understood to be.",
            "scclust inspect filtered_feature_bc_matrix", "scclust inspect atlas.h5ad --layer raw --json",
            "scclust inspect counts.csv --cells-in rows --metadata donors.xlsx")
        {
            InputFlags.Paths,
        };
        command.AddRange([Json, .. InputFlags.All, EngineFlags.Threads]);
        command.SetAction(async (parsed, cancellation) =>
        {
            var source = InputFlags.Open(parsed);
            var chunks = new (long NonZeros, double Sum)[source.Layout.Count];
            await terminal.WithProgressAsync(progress => progress.TrackAsync("Reading", report =>
            {
                source.ReadChunks(
                    new(parsed.GetValue(EngineFlags.Threads)), (index, chunk) => chunks[index] = (chunk.NonZeros, Sum(chunk)),
                    report, cancellation);
                return chunks;
            }));
            var found = new Inspection(
                source.Format, source.CellNames.Length, source.GeneIds.Length, chunks.Sum(chunk => chunk.NonZeros),
                chunks.Sum(chunk => chunk.Sum), source.Values.Word(), source.CellNames[0], source.GeneSymbols[0],
                MitochondrialGenes.Find(source.GeneIds, source.GeneSymbols).Length, source.MostlyEmpty,
                Array.ConvertAll(source.Metadata, column => column.Name), source.Files, source.Notes);
            if (parsed.GetValue(Json)) terminal.Out.WriteLine(JsonSerializer.Serialize(found, Indented));
            else Print(terminal, found, source);
        });
        return command;
    }

    private static double Sum(PackedColumns chunk)
    {
        var (whole, rest) = (0L, 0.0);
        foreach (var value in chunk.ByteValues) whole += value;
        foreach (var value in chunk.UInt16Values) whole += value;
        foreach (var value in chunk.SingleValues) rest += value;
        foreach (var value in chunk.DoubleValues) rest += value;
        return whole + rest;
    }

    private static void Print(Terminal terminal, Inspection found, CountSource source)
    {
        Line("format", found.Format);
        Line("cells", $"{found.Cells:N0}: {First(source.CellNames, NamesShown)}");
        Line(InputSummary.RowWord(source), $"{found.Genes:N0}: {First(source.GeneSymbols, NamesShown)}");
        Line("mitochondrial", $"{found.MitochondrialGenes:N0}");
        Line("values", found.Values);
        var filled = 100.0 * found.Nonzeros / found.Cells / found.Genes;
        Line("non-zeros", $"{found.Nonzeros:N0} ({filled:0.##}%), with a sum of {found.Sum:#,0.###}");
        if (found.Metadata.Length > 0) Line("metadata", First(found.Metadata, ColumnsShown));
        foreach (var file in found.Files) Line("file", file);
        foreach (var note in found.Notes) Line("note", note);

        void Line(string heading, string text) => terminal.Out.WriteLine($"{heading,-15}{Terminal.Printable(text)}");

        static string First(string[] names, int count) =>
            string.Join(", ", names.Take(count)) + (names.Length > count ? ", ..." : "");
    }

    /// <summary>What <c>--json</c> prints. Programs rely on these names.</summary>
    private sealed record Inspection(
        string Format, int Cells, int Genes, long Nonzeros, double Sum, string Values, string FirstCell, string FirstGene,
        int MitochondrialGenes, bool MostlyEmpty, string[] Metadata, string[] Files, string[] Notes);
}
