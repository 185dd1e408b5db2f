using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Rsec;

namespace ScClust.Numerics.Combining;

/// <summary>When cells that most clusterings leave out are unassigned.</summary>
internal enum Unassign
{
    Before,
    After,
}

/// <summary>The functions that can cut a consensus at a proportion.</summary>
internal enum ProportionFunction
{
    Hierarchical01,
    Tight,
}

/// <summary>The options of makeConsensus, with RSEC's defaults.</summary>
/// <param name="Proportion">The share of clusterings in which a cluster's cells must fall together.</param>
/// <param name="MinSize">Smaller clusters are unassigned.</param>
/// <param name="PropUnassigned">A cell that at least this share of the clusterings leave out is unassigned.</param>
/// <param name="When">Whether such cells take part in the clustering.</param>
/// <param name="Function">How clusters are found, unless the proportion is 1.</param>
internal sealed record ProportionOptions(
    double Proportion = 0.7, int MinSize = 5, double PropUnassigned = 0.5, Unassign When = Unassign.Before,
    ProportionFunction Function = ProportionFunction.Hierarchical01);

/// <summary>RSEC's consensus: groups of cells that fall together in a given share of the clusterings.</summary>
internal static class ProportionRule
{
    /// <summary>The most patterns in a tree, which then takes 800 MB.</summary>
    public const int MaxPatterns = 10_000;

    public static ConsensusLabels Combine(
        Clustering[] clusterings, ProportionOptions options, long seed, int maxPatterns = MaxPatterns)
    {
        var all = LabelPatterns.Of(clusterings);
        bool Doubtful(int cell) => all.Present(all.PatternOf[cell]) is var present
            && (present == 0 || (double)(clusterings.Length - present) / clusterings.Length >= options.PropUnassigned);
        var labels = Array.ConvertAll(all.PatternOf, _ => Grouping.None);
        int[] cells = [.. Enumerable.Range(0, labels.Length).Where(cell => options.When == Unassign.After || !Doubtful(cell))];
        var sample = cells;
        if (options.Proportion == 1)
        {
            foreach (var cell in cells) labels[cell] = all.PatternOf[cell];
        }
        else
        {
            sample = ConsensusClasses.Sample(all, cells, maxPatterns, seed);
            var main = new MainOptions(options.Function.ToString());
            var found = MainClustering.Run(
                new ClusterInput(Labels: clusterings).Subset(sample), main, [1 - options.Proportion],
                new(Rule: BranchRule.Average), ClusterFunctions.BuiltIn)[0].Clusters;
            for (var i = 0; i < sample.Length; i++) labels[sample[i]] = found.Labels[i];
            if (sample.Length < cells.Length) Extend(clusterings, all, labels, [.. cells.Except(sample)], options.Proportion);
        }

        labels = Grouping.BySize(labels).AtLeast(options.MinSize).Labels;
        foreach (var cell in cells.Where(Doubtful)) labels[cell] = Grouping.None;
        return new(
            PartialLabels.ToClustering(labels), ClassConfidence.Of(clusterings, labels),
            sample.Length < cells.Length ? sample.Length : 0);
    }

    /// <summary>A cell outside the sample joins its twins, or else the large cluster that it falls with often enough.</summary>
    private static void Extend(Clustering[] clusterings, LabelPatterns all, int[] labels, int[] others, double proportion)
    {
        const int MostJoinable = 1000;
        var ofPattern = Array.ConvertAll(all.Multiplicities, _ => Grouping.None);
        for (var cell = 0; cell < labels.Length; cell++)
            if (labels[cell] >= 0) ofPattern[all.PatternOf[cell]] = labels[cell];
        // The labels are by falling size, so the first ones are the large clusters.
        var large = new Grouping(labels.Max() + 1, labels).First(MostJoinable);
        if (large.Groups == 0) return;
        var view = new CoClustering([.. clusterings.Select(clustering => new Vote(clustering))], large.ToClustering());
        var rates = new float[large.Groups];
        foreach (var cell in others)
        {
            if ((labels[cell] = ofPattern[all.PatternOf[cell]]) >= 0) continue;
            view.WithClusters(cell, rates);
            if (rates.Max() is var most && most > 0 && most >= (float)proportion) labels[cell] = Array.IndexOf(rates, most);
        }
    }
}
