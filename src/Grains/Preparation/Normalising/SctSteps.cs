using ScClust.Grains.Data;
using ScClust.Grains.Preparation.Reduction;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation.Sct;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>At most so many of the kept cells, drawn evenly.</summary>
[Kind("sample-cells", 1)]
internal sealed record SampleCells(Artifact<Grouping> Kept, int Count, long Seed) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var kept = context.Load(Kept);
        var (cells, labels) = (kept.Members()[0], Array.ConvertAll(kept.Labels, _ => Grouping.None));
        foreach (var place in new SeededRandom(Seed, "fitted cells").Sample(cells.Length, Math.Min(Count, cells.Length)))
            labels[cells[place]] = 0;
        return Groups.Save(context, 0, new(1, labels));
    }
}

[Kind("choose-sct-genes", 1)]
internal sealed record ChooseSctGenes(Artifact<GeneMoments> Logs, Artifact<GeneMoments> Sample, SctOptions Options, long Seed)
    : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context) =>
        new(Sctransform.GenesToFit(
            Sctransform.Abundances(context.Load(Logs), Options), context.Load(Sample).Detected, Options, Seed));
}

[Kind("fit-sct-genes", 1)]
internal sealed record FitSctGenes(GeneBlock Block, Artifact<CellValues> Totals, Artifact<Grouping> Sample)
    : ReplicateStep<SctFits>
{
    protected override SctFits Run(StepContext context) =>
        SctFits.Compute(
            Block.Open(context), Arrays.Gather<double>(context.Load(Totals).Values, context.Load(Sample).Members()[0]));
}

[Kind("regularise-sct", 1)]
internal sealed record RegulariseSct(
    Artifact<GeneMoments> Logs, Artifact<GeneList> Genes, Artifact<SctFits>[] Fits, Artifact<CellValues> Totals,
    Artifact<Grouping> Kept,
    SctOptions Options) : GatherStep<SctModel>
{
    protected override SctModel Run(StepContext context) => Sctransform.Regularise(
        Sctransform.Abundances(context.Load(Logs), Options), context.Load(Genes).Rows,
        SctFits.Concat([.. context.LoadEach(Fits)]),
        Arrays.Gather<double>(context.Load(Totals).Values, context.Load(Kept).Members()[0]), Options);
}

internal sealed record SctBasis(Artifact<SctModel> Model, Artifact<CellValues> Totals, Artifact<Grouping> Kept, double Clip);

[Kind("sum-zero-residuals", 1)]
internal sealed record SumZeroResiduals(SctBasis Basis, int Start, int Count) : ReplicateStep<ResidualSums>
{
    protected override ResidualSums Run(StepContext context) => ResidualSums.OfZeros(
        context.Load(Basis.Model),
        Arrays.Gather<double>(context.Load(Basis.Totals).Values, context.Load(Basis.Kept).Members()[0]),
        Basis.Clip, Start..(Start + Count));
}

[Kind("sum-residuals", 1)]
internal sealed record SumResiduals(CellBlock Block, SctBasis Basis) : BlockStep<ResidualSums>(Block)
{
    protected override ResidualSums Run(StepContext context)
    {
        var cells = Block.Members(context.Load(Basis.Kept))[0];
        return ResidualSums.OfNonZeros(
            context.Load(Basis.Model), Block.Open(context).Subset(Axis.Columns, cells),
            Arrays.Gather<double>(Block.Of(context.Load(Basis.Totals).Values), cells), Basis.Clip);
    }
}

[Kind("rank-residuals", 1)]
internal sealed record RankResiduals(Artifact<ResidualSums>[] Parts, int Cells) : GatherStep<RankedGenes>
{
    protected override RankedGenes Run(StepContext context) =>
        RankedGenes.By("residual_variance", ResidualSums.Merge(context.LoadEach(Parts)).Variances(Cells));
}
