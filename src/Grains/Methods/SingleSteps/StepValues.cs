using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Store;
using ScClust.Numerics;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>The values that a step describes gene by gene: those of the rows that passed the filters, and no others.</summary>
internal sealed record StepValues(Prepared Cells, Expression Values, Artifact<GeneNames> Names)
{
    private const long MostBytes = 512 << 20;

    /// <summary>Counts stay counts unless a normalisation was asked for, if <paramref name="raw"/> says so.</summary>
    public static async Task<StepValues> OfAsync(JobContext job, Dataset data, PreparationOptions options, bool raw = false)
    {
        if (data.Values == ValueKind.Distances) throw new InputException(
            "The input is distances, which have no genes. Give counts.");
        raw &= options.Normalisation is null;
        var cells = raw
            ? await Prepared.FilteredAsync(job, data, options)
            : await Prepared.FromAsync(job, data, options, fewestCells: 1);
        if (cells.Cells == 0) throw new InputException("No cell passes the filters. Loosen them.");
        if (await KeptRows.OfAsync(job, cells, guides: raw) is not { } rows) return new(cells, cells.Values, data.GeneNames);
        var names = await job.RunAsync(new Results.NameMatrix(data.CellNames, data.GeneNames, cells.Kept.Labels, rows));
        return new(cells, await SomeRows.OfAsync(job, cells.Values, rows), names.Part<GeneNames>(0));
    }

    /// <summary>The columns that name the given genes.</summary>
    public static Column[] GeneColumns(GeneNames names, int[] genes) =>
        [Column.Text("gene", Arrays.Gather<string>(names.Symbols, genes)), Column.Text(
            "gene_id", Arrays.Gather<string>(names.Ids, genes))];

    /// <summary>A table with a row for each gene and a column for each group.</summary>
    public static Table ByGroup(string file, GeneNames names, string[] groups, Func<int, double[]> of, int digits)
    {
        var headings = RepeatedNames.MakeCellsUnique(["gene", "gene_id", .. groups], [])[2..];
        return new(file,
        [
            .. GeneColumns(names, Arrays.Sequence(names.Ids.Length)),
            .. headings.Select((heading, group) => Column.Significant(heading, of(group), digits)),
        ]);
    }

    /// <summary>The most groups for which every gene can have so many bytes.</summary>
    public int MostGroups(int bytes) => (int)Math.Min(MostBytes / bytes / Math.Max(1, Values.Genes), ushort.MaxValue);
}
