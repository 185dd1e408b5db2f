using System.CommandLine;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;

namespace ScClust.Client.Options;

/// <summary>The genes that a user wants to see.</summary>
internal static class GeneFlags
{
    // Each takes up to 40 kB of the page.
    private const int MostGenes = 100;

    public static readonly Option<string[]> Shown = Flag.Names("--genes", "Genes to show beside the markers, by symbol or id");

    public static readonly Option<string?> Sets =
        Flag.Text("--gene-sets", "FILE", "A .gmt file, a table with columns 'set' and 'gene', or one list of genes");

    public static NamedGenes[] SetsOf(ParseResult parsed) =>
        UserFiles.Read(parsed, Sets, NamedGenes.ReadSets) ?? throw new InputException(
            "There are no gene sets. Add --gene-sets FILE.");

    public static string[] Of(ParseResult parsed) => parsed.GetValue(Shown) ?? [];

    /// <summary>Refuses a misspelt gene before any work is done.</summary>
    public static void Check(ParseResult parsed, CountSource source)
    {
        if (Of(parsed) is [_, ..] names) Rows(names, source.GeneIds is [] ? null : new(source.GeneIds, source.GeneSymbols));
    }

    /// <summary>The rows of these genes, in their order. The index is null if there are no genes.</summary>
    public static int[] Rows(string[] names, GeneIndex? index)
    {
        if (index is null) throw new InputException("There are no values of genes here. Leave out --genes.");
        if (Array.FindAll(names, name => !index.Find(name).Any()) is [_, ..] absent)
            throw new InputException(
                $"The input has no gene {string.Join(", ", absent.Take(10).Select(InputFile.Quote))}. "
                + $"Give --genes its symbols or ids, such as {InputFile.Quote(index.Example)}.");
        int[] rows = [.. names.SelectMany(index.Find).Distinct()];
        return rows.Length <= MostGenes
            ? rows
            : throw new InputException($"--genes names {rows.Length} genes. Give at most {MostGenes}.");
    }
}
