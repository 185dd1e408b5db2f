using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;

namespace ScClust.Grains.Preparation;

/// <summary>Chooses one group's genes. Values that are already scaled have no trend, and are ranked by their variance.</summary>
[Kind("choose-genes", 1)]
internal sealed record ChooseGenes(Artifact<GeneMoments> Moments, int Group, bool FollowTrend, int Count = 2000) : GatherStep<ChosenGenes>
{
    protected override ChosenGenes Run(StepContext context)
    {
        var moments = context.Load(Moments);
        double[] means = moments.MeansOf(Group).ToArray(), variances = moments.VariancesOf(Group);
        if (FollowTrend) return VariableGenes.Choose(means, variances, Count);
        var genes = Array.FindAll(TopGenes.Choose(variances, Count), gene => variances[gene] > 0);
        return new(genes, Arrays.Gather<double>(means, genes), Array.ConvertAll(genes, gene => Math.Sqrt(variances[gene])));
    }
}

/// <summary>How many cells of each group a block has.</summary>
internal sealed record GroupCounts(int[] Cells);

/// <summary>Standardises each group's cells on its own genes. Part g holds those of group g, if the block has any.</summary>
[Kind("scale-block", 1)]
internal sealed record ScaleBlock(
    CellBlock Block, Artifact<Grouping> Groups, Artifact<ChosenGenes>?[] Genes, ScalingOptions? Scaling = null)
    : BlockStep<GroupCounts>(Block)
{
    protected override GroupCounts Run(StepContext context)
    {
        var values = Block.Open(context);
        var members = new Grouping(Genes.Length, Block.Of(context.Load(Groups).Labels)).Members();
        for (var group = 0; group < Genes.Length; group++)
        {
            if (Genes[group] is not { } genes || members[group].Length == 0) continue;
            var chosen = context.Load(genes);
            var own = values.Subset(Axis.Rows, chosen.Genes).Subset(Axis.Columns, members[group]);
            context.SavePart(group, ScaledCells.From(own, chosen.Means, chosen.Deviations, Scaling ?? new()));
        }
        return new(Array.ConvertAll(members, cells => cells.Length));
    }
}

[Kind("multiply-genes", 1)]
internal sealed record MultiplyGenes(Artifact<ScaledCells>[] Pieces) : ChunkStep<Gram>
{
    protected override ArtifactKey Home() => Pieces[0].Key;

    protected override Gram Run(StepContext context) => Gram.Of([.. context.LoadEach(Pieces)]);
}

/// <summary>Fits from the Gram matrices of several batches, or from the cells of the only one.</summary>
[Kind("fit-components", 1)]
internal sealed record FitComponents(Artifact<ScaledCells>[] Pieces, Artifact<Gram>[] Grams) : GatherStep<PcaModel>
{
    private const int MostCellsWithoutGram = 2048;

    private static readonly PcaOptions Options =
        new(MaxComponents: 50, MinComponents: 5, NoiseMargin: 1.02, Tolerance: 1e-3, NoiseCeiling: 1);

    protected override PcaModel Run(StepContext context)
    {
        if (Grams.Length > 0) return PrincipalComponents.Fit(Gram.Merge(context.LoadEach(Grams)), Options);
        ScaledCells[] pieces = [.. context.LoadEach(Pieces)];
        return pieces.Sum(piece => piece.Cells) <= MostCellsWithoutGram
            ? PrincipalComponents.Fit(pieces, Options)
            : PrincipalComponents.Fit(Gram.Of(pieces), Options);
    }
}

[Kind("project-cells", 1)]
internal sealed record ProjectCells(Artifact<ScaledCells>[] Pieces, Artifact<PcaModel> Model) : ChunkStep<Points>
{
    protected override ArtifactKey Home() => Pieces[0].Key;

    protected override Points Run(StepContext context) => PrincipalComponents.Project([.. context.LoadEach(Pieces)], context.Load(Model));
}
