using System.CommandLine;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Numerics.Normalisation;

namespace ScClust.Client.Options;

/// <summary>The options of pooled size factors.</summary>
internal static class PoolFlags
{
    public static readonly Option<int[]> Sizes = Flag.List(
        "--pool-sizes", "N,...", "Cells per pool; by default 21, 26, ..., 101, in conclus 20, 40, ..., 100",
        "whole numbers from 1 to 1000", text => Flag.ParseWhole(text, 1, 1000));
    private static readonly Option<double?> MinMean =
        Flag.OptionalNumber(
            "--pool-min-mean", "Genes of a lower mean count are not pooled; by default 0.1, for deep libraries 1", 0);
    private static readonly Option<RoughClustering> Clusters = Flag.Word(
        "--pool-clusters", "Finds the clusters to pool in; auto is walktrap up to 5,000 cells a batch, then louvain",
        RoughClustering.Auto);
    private static readonly Option<int> Fewest = Flag.Whole("--pool-min-cells", "The smallest of those clusters", 100, 2);
    private static readonly Option<int> Most =
        Flag.Whole("--pool-max-cells", "A larger cluster is dealt into several", 3000, 2, 20_000);

    public static Option[] All => [Sizes, MinMean, Clusters, Fewest, Most];

    /// <param name="parsed">The command line.</param>
    /// <param name="column">The user's groups, if any.</param>
    public static PooledSizeFactors Of(ParseResult parsed, string? column)
    {
        parsed.Refuse([Clusters, Fewest], when: column is not null, "clusters that are found, not given by --factor-groups");
        parsed.Refuse([Fewest], when: parsed.GetValue(Clusters) == RoughClustering.None, "other --pool-clusters than none");
        var pools = new PoolOptions { MinMean = parsed.GetValue(MinMean), MostCells = parsed.GetValue(Most) };
        return new()
        {
            Pools = parsed.GetValue(Sizes) is [_, ..] sizes ? pools with { Sizes = [.. sizes.Distinct().Order()] } : pools,
            Clusters = new(parsed.GetValue(Clusters), parsed.GetValue(Fewest)),
            Column = column,
        };
    }
}
