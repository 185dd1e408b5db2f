using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Markers;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Markers;

/// <summary>The strata of <see cref="MarkerOptions"/>.</summary>
[Kind("cross-groups", 1)]
internal sealed record CrossGroups(Artifact<Grouping> Labels, Artifact<Grouping> Blocks) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var (groups, blocks) = (context.Load(Labels), context.Load(Blocks));
        int[] strata = [.. groups.Labels.Zip(blocks.Labels, (group, block) => group < 0 ? group : group * blocks.Groups + block)];
        return Groups.Save(context, 0, new(groups.Groups * blocks.Groups, strata));
    }
}

/// <summary>The AUCs of some groups against all: by gene, then first group, then second.</summary>
internal sealed record AucRows(int Firsts, double[] Values);

/// <summary>Sorts each of some genes once, for both kinds of test. Part p holds the AUCs of the p-th run of groups.</summary>
[Kind("rank-genes", 1)]
internal sealed record RankGenes(Artifact<GeneValues>[] Pieces, MarkerOptions Options, double? LogBase, int RunLength)
    : GatherStep<RankSumTests>
{
    // A group's table is made from its run's parts, which for all genes hold about so many numbers.
    private const int AucsPerRun = 4 << 20;

    public static int GroupsPerPart(int genes, int groups) => (int)Math.Max(1, AucsPerRun / ((long)genes * groups));

    protected override RankSumTests Run(StepContext context)
    {
        GeneValues[] pieces = [.. context.LoadEach(Pieces)];
        var (genes, groups) = (pieces[0].Genes, pieces[0].Cells.Length / Options.Blocks);
        var tests = RankSumTests.Empty(genes, groups);
        var areas = PairwiseAuc.Compute(
            pieces, Options, (gene, sorted) => tests.Test(gene, sorted, Options.Blocks, LogBase)).Values;
        foreach (var (part, firsts) in Enumerable.Range(0, groups).Chunk(RunLength).Index())
            context.SavePart(part, new AucRows(firsts.Length, Arrays.Concat(Enumerable.Range(0, genes)
                .Select(gene => areas.AsSpan((gene * groups + firsts[0]) * groups, firsts.Length * groups).ToArray()))));
        return tests;
    }
}
