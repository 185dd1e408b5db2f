using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation;
using ScClust.Numerics.Normalisation.Bay;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

[Kind("read-betas", 1)]
internal sealed record ReadBetas(Artifact<Table> Table, Artifact<CellNames> Names, Artifact<Grouping> Kept, string Column)
    : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var (betas, kept) = (Metadata.Numbers(Metadata.Find(context.Load(Table), Column, "--capture")), context.Load(Kept));
        var cells = kept.Members()[0];
        Metadata.Require(cells.Where(cell => betas[cell] is not (> 0 and < 1)), "a number between 0 and 1", Column, "--capture",
            () => context.Load(Names).Names);
        return new(kept.Spread(Arrays.Gather<double>(betas, cells), CaptureEfficiency.UsualMean));
    }
}

/// <summary>Each kept cell's counts in the block's steady genes.</summary>
[Kind("sum-steady-genes", 1)]
internal sealed record SumSteadyGenes(GeneBlock Block, Artifact<CellValues> Totals, Artifact<Grouping> Kept)
    : ReplicateStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var counts = Block.Open(context);
        var genes = CaptureEfficiency.SteadyGenes(
            counts, Arrays.Gather<double>(context.Load(Totals).Values, context.Load(Kept).Members()[0]));
        return new(
            ScalingFactors.EachCell(counts.Subset(Axis.Rows, genes).ToCompressed(Axis.Columns), cell => Rows.Sum(cell.Values)));
    }
}

/// <summary>From the totals of all cells, or from partial totals of the kept ones that are to be summed.</summary>
[Kind("estimate-betas", 1)]
internal sealed record EstimateBetas(Artifact<CellValues>[] Totals, bool Summed, Artifact<Grouping> Kept, double Mean)
    : GatherStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var kept = context.Load(Kept);
        var totals = Summed
            ? CellValues.Sum(context.LoadEach(Totals))
            : Arrays.Gather<double>(context.Load(Totals[0]).Values, kept.Members()[0]);
        return totals.Any(total => total > 0)
            ? new(kept.Spread(CaptureEfficiency.FromTotals(totals, Mean), Mean))
            : throw new InputException("No gene is steady enough for --trimmed-capture. Leave it out.");
    }
}

[Kind("moment-priors", 1)]
internal sealed record MomentPriors(Artifact<GeneMoments> Scaled, int Group) : GatherStep<BayPriors>
{
    protected override BayPriors Run(StepContext context) => BayPriors.FromMoments(context.Load(Scaled), Group);
}

[Kind("likeliest-sizes", 1)]
internal sealed record LikeliestSizes(
    GeneBlock Block, Artifact<BayPriors> Priors, Artifact<CellValues> Betas, Artifact<Grouping> Groups, int Group)
    : ReplicateStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var groups = context.Load(Groups);
        var columns = (groups with { Labels = Array.FindAll(groups.Labels, group => group >= 0) }).Members()[Group];
        return new(new SizeLikelihood(Arrays.Gather<double>(context.Load(Betas).Values, groups.Members()[Group]))
            .Maximise(Block.Open(context).Subset(Axis.Columns, columns), context.Load(Priors), Block.Places()));
    }
}
