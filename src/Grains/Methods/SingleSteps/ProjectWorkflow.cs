using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Batches;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.SingleSteps;

/// <summary>Places new cells in a saved spectrum. Nothing is clustered or fitted again, but for their normalisation.</summary>
[Kind("project", 1)]
internal sealed record ProjectWorkflow(Dataset Data, PreparationOptions Preparation, Artifact<SavedSpectrum> Saved) : Workflow
{
    public override async Task<ArtifactKey> RunAsync(JobContext job)
    {
        var cells = await Prepared.FromAsync(job, Data, Preparation, fewestCells: 1);
        return await job.StageAsync("Spectrum", async job =>
        {
            var matched = await job.RunAsync(new MatchSpectrum(Saved, Data.GeneNames));
            var blocks = await job.RunAllAsync(
                cells.Values.Blocks().Select(block => new PlaceBlock(block, cells.Kept.Labels, Data.CellNames, matched)));
            return (await job.RunAsync(
                new TabulateStep(cells) { Own = await job.RunAsync(new ListProjections(matched, blocks)) })).Key;
        });
    }
}

/// <summary>A model on the genes that the new cells have, and their rows there.</summary>
internal sealed record MatchedSpectrum(SavedSpectrum Saved, int[] Rows);

[Kind("match-spectrum", 1)]
internal sealed record MatchSpectrum(Artifact<SavedSpectrum> Saved, Artifact<GeneNames> Names) : GatherStep<MatchedSpectrum>
{
    private const int FewestGenes = 10;

    protected override MatchedSpectrum Run(StepContext context)
    {
        var (saved, names) = (context.Load(Saved), context.Load(Names));
        var index = new GeneIndex(names.Ids, names.Symbols);
        int[] rows = [.. saved.GeneIds.Zip(
            saved.GeneSymbols, (id, symbol) => index.Find(id).Concat(index.Find(symbol)).FirstOrDefault(-1))];
        var found = Array.FindAll(Arrays.Sequence(rows.Length), gene => rows[gene] >= 0);
        var needed = saved.Model.Options.Classifies() ? rows.Length : Math.Min(rows.Length, FewestGenes);
        return found.Length >= needed
            ? new(saved with { Model = saved.Model.OnGenes(found) }, Arrays.Gather<int>(rows, found))
            : throw new InputException(
                $"The input has {found.Length:N0} of the model's {rows.Length:N0} genes, "
                + $"and the model needs {needed:N0}; it lacks "
                + $"{InputFile.Quote(saved.GeneSymbols[Array.IndexOf(rows, -1)])}, for one. Give counts with the same genes.");
    }
}

/// <summary>Parts 0 and 1 are the block's rows of spectrum.tsv and scores.tsv. The result counts its constant cells.</summary>
[Kind("place-block", 1)]
internal sealed record PlaceBlock(
    CellBlock Block, Artifact<Grouping> Kept, Artifact<CellNames> Names, Artifact<MatchedSpectrum> Model)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var ((saved, rows), cells) = (context.Load(Model), Block.Members(context.Load(Kept))[0]);
        var (spectra, constant) = saved.Model.Project(Block.Open(context).Subset(Axis.Rows, rows).Subset(Axis.Columns, cells));
        var centred =
            spectra with { Values = [.. spectra.Values.Select((value, at) => value - saved.Centre[at % spectra.Features])] };
        var scores = DenseProduct.OfRows(centred, new(spectra.Features, Arrays.Concat(saved.Loadings)));
        var names = Column.Text("cell", Arrays.Gather<string>(Block.Of(context.Load(Names).Names), cells));
        foreach (var (part, (prefix, values)) in new[] { ("CSS_", spectra), ("PC", scores) }.Index())
        {
            var columns = Enumerable.Range(0, values.Features).Select(column =>
                Column.Significant(
                    $"{prefix}{column + 1}", [.. Enumerable.Range(0, values.Count).Select(cell => values[cell][column])], 7));
            context.SavePart(part, TableRows.Of([names, .. columns], first: Block.Start == 0));
        }
        return new([constant]);
    }
}

[Kind("list-projections", 1)]
internal sealed record ListProjections(Artifact<MatchedSpectrum> Model, Artifact<GroupCounts>[] Blocks) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context)
    {
        var (saved, rows) = context.Load(Model);
        string[] lacking = rows.Length == saved.GeneIds.Length ? []
            : [$"The input has only {rows.Length:N0} of the model's {saved.GeneIds.Length:N0} genes, "
                + "so correlations were taken over those."];
        LongTable Joined(string file, int part) => new(file, Array.ConvertAll(Blocks, block => block.Part<TableRows>(part)));
        return new([], [], [],
            new([], [.. lacking, .. SaveSpectrum.ConstantWarning(context.LoadEach(Blocks).Sum(block => block.Cells[0]))]))
        {
            LongTables = [Joined("spectrum.tsv", 0), Joined("scores.tsv", 1)],
            Report = new("Cells were projected into a saved cluster similarity spectrum.", []),
        };
    }
}
