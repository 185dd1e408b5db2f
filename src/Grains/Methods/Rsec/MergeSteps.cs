using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Differential;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>How the share of changed genes is estimated.</summary>
internal enum MergeMethod
{
    AdjP,
    Storey,
    Pc,
    Jc,
    Locfdr,
    None,
}

internal enum GeneTest
{
    /// <summary>limma-voom for counts, and limma otherwise.</summary>
    Auto,

    Limma,
    LimmaVoom,
    Edger,
}

/// <summary>The options of makeDendrogram and mergeClusters.</summary>
/// <param name="Dendrogram">What the tree of clusters is built on.</param>
/// <param name="Method">The estimate that decides.</param>
/// <param name="Test">The test behind it.</param>
/// <param name="Cutoff">A node merges below this share.</param>
/// <param name="LeastChange">The log2 fold change from which adjP counts a gene.</param>
/// <param name="StopOnErrors">Whether to refuse a job in which there can be no merging.</param>
internal sealed record MergeOptions(
    Reduction Dendrogram, MergeMethod Method = MergeMethod.AdjP, GeneTest Test = GeneTest.Auto, double Cutoff = 0.05,
    double LeastChange = 0, bool StopOnErrors = false)
{
    /// <summary>With the defaults for an input filled in.</summary>
    public MergeOptions For(Dataset data)
    {
        if (Test > GeneTest.Limma && data.Values != ValueKind.Counts)
            throw new InputException(
                $"voom and edgeR need counts, and the input is {data.Values.Word()}. Use --merge-de-method limma.");
        if (Test == GeneTest.Edger && Method is MergeMethod.Jc or MergeMethod.Locfdr)
            throw new InputException(
                "jc and locfdr need t statistics, which edgeR does not give. Change --merge-method or --merge-de-method.");
        return this with
        {
            Dendrogram = Dendrogram.For(data.Genes, data.Cells),
            Test = Test != GeneTest.Auto ? Test : data.Values == ValueKind.Counts ? GeneTest.LimmaVoom : GeneTest.Limma,
            LeastChange = Math.Round(LeastChange, 1),
        };
    }
}

/// <summary>As far as merging got, and why it stopped short, if it did.</summary>
internal sealed record Merging(Artifact<Dendrogram>? Tree = null, Artifact<NodeShares>? Shares = null, string? Problem = null);

/// <summary>Part 0 holds the clusters by falling size.</summary>
[Kind("find-consensus", 1)]
internal sealed record FindConsensus(Artifact<Clustered>[] Rows, ProportionOptions Options, long Seed)
    : CoClusteringStep<ConsensusLabels>
{
    protected override ConsensusLabels Run(StepContext context)
    {
        var clusterings = Clustered.Labels(context, Rows);
        var consensus = WorkingMemory.With(
            2 * DistanceMatrix.Bytes(Math.Min(clusterings[0].Labels.Length, ProportionRule.MaxPatterns)),
            () => ProportionRule.Combine(clusterings, Options, Seed));
        context.SavePart(0, Grouping.BySize(PartialLabels.Of(consensus.Classes)));
        return consensus;
    }
}

/// <summary>Features are those of the assigned cells alone, and distances those of all.</summary>
[Kind("build-cluster-tree", 1)]
internal sealed record BuildClusterTree(StoredInput Input, Artifact<Grouping> Clusters) : GatherStep<Dendrogram>
{
    protected override Dendrogram Run(StepContext context)
    {
        var (input, clusters) = (Input.Open(context), context.Load(Clusters));
        return input.Features is { } features
            ? ClusterMerging.Tree(features, Grouping.Of(clusters.Grouped()))
            : ClusterMerging.Tree(input.Distances!, clusters);
    }
}

internal sealed record Attempt(string? Problem);

internal sealed record NodeTests(ContrastTest[] Nodes);

/// <summary>Part 0 holds the tests, unless there was a problem.</summary>
[Kind("test-nodes", 1)]
internal sealed record TestNodes(GeneRuns Values, Artifact<Grouping> Clusters, Artifact<Dendrogram> Tree, GeneTest Test)
    : GatherStep<Attempt>
{
    protected override Attempt Run(StepContext context)
    {
        var (genes, clusters) = (Values.Open(context), context.Load(Clusters).Grouped());
        if (genes.Cells == clusters.Clusters) return new("Every cluster is a single cell. Raise --consensus-min-size.");
        var contrasts = ClusterMerging.Contrasts(context.Load(Tree));
        try
        {
            context.SavePart(0, new NodeTests(Test switch
            {
                GeneTest.Limma => Limma.Fit(genes, clusters).Test(contrasts),
                GeneTest.LimmaVoom => new Voom(genes, clusters).Fit().Test(contrasts),
                _ => EdgeR.Test(genes, clusters, contrasts),
            }));
            return new(Problem: null);
        }
        catch (UnsuitableDataException unfit)
        {
            return new(unfit.Message);
        }
    }
}

/// <summary>The share of changed genes by each <see cref="MergeMethod"/>, and then by node.</summary>
internal sealed record NodeShares(double[][] ByMethod);

[Kind("estimate-shares", 1)]
internal sealed record EstimateShares(Artifact<NodeTests> Tests, double LeastChange) : GatherStep<NodeShares>
{
    protected override NodeShares Run(StepContext context)
    {
        var nodes = context.Load(Tests).Nodes;
        double[] Each(Func<ContrastTest, double> estimate) => [.. nodes.Select(estimate)];
        return new(
        [
            ChangedShare.Adjusted(nodes, LeastChange), Each(node => ChangedShare.Storey(node.P)),
            Each(node => ChangedShare.PoundsCheng(node.P)), Each(node => ChangedShare.JinCai(node.T)),
            Each(node => ChangedShare.LocalFdr(node.T)),
        ]);
    }
}
