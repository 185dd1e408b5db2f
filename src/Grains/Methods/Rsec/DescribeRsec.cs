using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Combining;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Methods.Rsec;

/// <summary>Merges, and describes. Part 0 holds the merged clusters of the kept cells.</summary>
[Kind("describe-rsec", 2)]
internal sealed record DescribeRsec(
    GridResult Result, Artifact<ConsensusLabels> Consensus, ProportionOptions Rule, Merging Merging, MergeOptions Options)
    : GatherStep<MethodOutput>
{
    private static readonly string[] ShareColumns = ["adj_p", "storey", "pc", "jc", "locfdr"];
    private static readonly string[] Estimators =
    [
        "Benjamini-Hochberg adjustment", "Storey's method", "the method of Pounds and Cheng", "the method of Jin and Cai",
        "Efron's empirical null",
    ];

    protected override MethodOutput Run(StepContext context)
    {
        var (consensus, before) = (context.Load(Consensus), context.Load(Consensus.Part<Grouping>(0)));
        var tree = Merging.Tree is null ? null : context.Load(Merging.Tree);
        var shares = Merging.Shares is null ? null : context.Load(Merging.Shares).ByMethod;
        var (joined, merged) = shares is null
            ? (Partition.Singletons(before.Groups), [])
            : ClusterMerging.Merge(tree!, shares[(int)Options.Method], Options.Cutoff);
        var unknown = shares?[(int)Options.Method].Count(double.IsNaN) ?? 0;
        string?[] warnings =
        [
            Merging.Problem,
            unknown > 0 ? $"The share of changed genes could not be estimated at {unknown} nodes, which stay apart." : null,
            before.Groups > 1 && joined.Clusters == 1
                ? "All clusters merged into one. In sparse counts even distinct types differ in few of all genes; if you expect "
                    + "several, lower --merge-cutoff or drop rare genes with --min-cells."
                : null,
        ];

        return Result.Describe(context, before.Merge(joined).Labels, consensus.Confidence, after => new(
            [Column.Fixed("consensus", Result.Run.Sample.Spread(context, ResultTables.Labels("", before.Labels).Numbers), 0)],
            [],
            [
                new("consensus_clusters.tsv",
                [
                    ResultTables.Numbers("consensus", before.Groups), Column.Whole("size", before.Sizes()),
                    ResultTables.Labels("cluster", Array.ConvertAll(before.Members(), own => (int)after.Labels[own[0]])),
                ]),
                .. tree is null ? [] : new[] { ResultTables.Tree("dendrogram.tsv", tree, leaf => $"{leaf + 1}") },
                .. shares is null ? [] : new[] { Nodes(tree!, shares, merged) },
            ],
            new([new("consensusClusters", before.Groups)],
                [.. warnings.OfType<string>(), .. EnsembleOutput.TreeWarnings(consensus.Sampled)],
                shares is null ? [] : [$"Merging left {joined.Clusters:N0} of the {before.Groups:N0} consensus clusters."]))
        {
            Report = new(Sentences(), [.. Sections()]),
        });
    }

    private static Table Nodes(Dendrogram tree, double[][] shares, bool[] merged)
    {
        var contrasts = ClusterMerging.Contrasts(tree);
        static string Listed(int[] clusters) => string.Join(',', clusters.Select(cluster => cluster + 1));
        return new("merges.tsv",
        [
            ResultTables.Numbers("node", merged.Length),
            Column.Text("plus", Array.ConvertAll(contrasts, own => Listed(own.Plus))),
            Column.Text("minus", Array.ConvertAll(contrasts, own => Listed(own.Minus))),
            Column.Significant("height", tree.Heights, 5),
            .. ShareColumns.Zip(shares, (name, own) => Column.Significant(name, own, 4)),
            Column.Text("merged", Array.ConvertAll(merged, own => own ? "yes" : "no")),
        ]);
    }

    private string Sentences()
    {
        var text = $"Consensus clusters were groups of at least {Rule.MinSize:N0} cells that fell together in "
            + $"{100 * Rule.Proportion:0.#}% of the clusterings; cells that {100 * Rule.PropUnassigned:0.#}% or more of them "
            + "left out stayed unassigned.";
        if (Merging.Tree is null) return text;
        var on = Result.Run.Kind == InputKind.Distances
            ? "median distances"
            : $"medians of {Wording.Of(Options.Dendrogram)}";
        text += $" The clusters were joined by complete linkage on their {on}.";
        var test = Options.Test switch { GeneTest.Limma => "limma", GeneTest.LimmaVoom => "limma-voom", _ => "edgeR" };
        var change = Options is { Method: MergeMethod.AdjP, LeastChange: > 0 }
            ? $" by a log2 fold change of {Options.LeastChange} or more"
            : "";
        return Merging.Shares is null ? text
            : $"{text} From the leaves up, branches were merged where less than {100 * Options.Cutoff:0.##}% of the genes "
                + $"differed{change}, as estimated by {Estimators[(int)Options.Method]} from tests as in {test}.";
    }

    private IEnumerable<Section> Sections()
    {
        if (Merging.Tree is null) yield break;
        yield return new("dendrogram", "Tree of the consensus clusters",
            "Leaves are the clusters before merging, as in the column 'consensus' of cells.tsv.", SectionKind.Tree,
            "dendrogram.tsv");
        if (Merging.Shares is null) yield break;
        yield return new("changed-genes", "Changed genes at each node",
            "Nodes from the lowest to the root. One merges if it, and every node beneath it, stays under the dashed line.",
            SectionKind.Bars, "merges.tsv")
        {
            X = "node",
            Y = ShareColumns[(int)Options.Method],
            YLabel = "share of genes",
            Colour = "merged",
            YMark = Options.Cutoff,
        };
        yield return new(
            "merges", "The nodes",
            "The consensus clusters on each side of a node, and every estimate of the share of changed genes.",
            SectionKind.Table, "merges.tsv");
    }
}
