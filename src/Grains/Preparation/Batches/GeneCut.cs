using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Matrices;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>The chosen genes as a matrix of their own, which an integration reads many times.</summary>
/// <param name="Values">Of all cells.</param>
/// <param name="Genes">The genes, numbered as its rows.</param>
internal sealed record GeneCut(Expression Values, Artifact<ChosenGenes> Genes)
{
    public static async Task<GeneCut> OfAsync(JobContext job, Expression values, Artifact<ChosenGenes> genes) => new(
        new(values.Cells, (await job.LoadAsync(genes)).Genes.Length,
            await job.RunAllAsync(values.Blocks().Select(block => new KeepGenes(block, genes))), new AsGiven()),
        await job.RunAsync(new RenumberGenes(genes)));
}

[Kind("keep-genes", 1)]
internal sealed record KeepGenes(CellBlock Block, Artifact<ChosenGenes> Genes) : BlockStep<PackedColumns>(Block)
{
    protected override PackedColumns Run(StepContext context) =>
        PackedColumns.Of(Block.Open(context).Subset(Axis.Rows, context.Load(Genes).Genes).Map(value => (float)value));
}

[Kind("renumber-genes", 1)]
internal sealed record RenumberGenes(Artifact<ChosenGenes> Genes) : GatherStep<ChosenGenes>
{
    protected override ChosenGenes Run(StepContext context) =>
        context.Load(Genes) with { Genes = Arrays.Sequence(context.Load(Genes).Genes.Length) };
}
