using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Markers;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <summary>For a block of genes, each group's mean AUC against the other groups.</summary>
internal sealed record MeanAucs(int[] Genes, double[][] ByGroup)
{
    public const int GenesPerBlock = 128;

    /// <summary>Regroups the chunks by gene, as ranks need all cells of a gene at once.</summary>
    public static async Task<Artifact<MeanAucs>[]> RunAsync(
        JobContext job, Expression values, Groups groups, Artifact<GeneList> genes)
    {
        var rows = (await job.LoadAsync(genes)).Rows;
        if (rows.Length == 0) return [];
        var pieces = await RegroupByGene.RunAsync(job, values, groups, genes, rows.Length);
        return await job.RunAllAsync(rows.Chunk(GenesPerBlock).Zip(pieces, (own, blocks) => new ScoreAucs(own, blocks)));
    }
}

/// <summary>Part p holds the values of the p-th block of genes.</summary>
[Kind("regroup-by-gene", 1)]
internal sealed record RegroupByGene(CellBlock Block, Artifact<Grouping> Groups, Artifact<GeneList>? Genes)
    : BlockStep<GroupCounts>(Block)
{
    /// <summary>For each block of all genes, its pieces.</summary>
    public static Task<Artifact<GeneValues>[][]> AllAsync(JobContext job, Expression values, Groups groups) =>
        RunAsync(job, values, groups, genes: null, values.Genes);

    public static async Task<Artifact<GeneValues>[][]> RunAsync(
        JobContext job, Expression values, Groups groups, Artifact<GeneList>? genes, int count)
    {
        var blocks = await job.RunAllAsync(
            values.Blocks(groups.Count).Select(block => new RegroupByGene(block, groups.Labels, genes)));
        return [.. Enumerable.Range(0, (count - 1) / MeanAucs.GenesPerBlock + 1)
            .Select(part => Array.ConvertAll(blocks, block => block.Part<GeneValues>(part)))];
    }

    protected override GroupCounts Run(StepContext context)
    {
        var (groups, matrix) = (context.Load(Groups), Block.Open(context));
        var rows = Genes is null ? Numerics.Arrays.Sequence(matrix.Rows) : context.Load(Genes).Rows;
        var values = GeneValues.Collect(matrix, rows, Block.Of(groups.Labels), groups.Groups);
        for (var start = 0; start < values.Genes; start += MeanAucs.GenesPerBlock)
            context.SavePart(
                start / MeanAucs.GenesPerBlock, values.Slice(start, Math.Min(MeanAucs.GenesPerBlock, values.Genes - start)));
        return new(values.Cells);
    }
}

[Kind("score-aucs", 1)]
internal sealed record ScoreAucs(int[] Genes, Artifact<GeneValues>[] Blocks) : GatherStep<MeanAucs>
{
    protected override MeanAucs Run(StepContext context)
    {
        var aucs = PairwiseAuc.Compute([.. context.LoadEach(Blocks)]);
        return new(
            Genes,
            [.. Enumerable.Range(0, aucs.Groups).Select(
                group => aucs.Summarise(group, new(Median: false, MinRank: false)).Mean)]);
    }
}
