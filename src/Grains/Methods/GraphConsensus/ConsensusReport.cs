using ScClust.Formats.Results;
using ScClust.Numerics.GraphConsensus;

namespace ScClust.Grains.Methods.GraphConsensus;

/// <summary>What the main method says of itself in the report.</summary>
internal static class ConsensusReport
{
    private static readonly Section Resolutions = new(
        "resolutions", "Stability by resolution",
        "How well subsamples agree with each other at each resolution; higher resolutions give more clusters. Resolutions count "
        + "towards the consensus by how far they rise above the dashed line.",
        SectionKind.Lines, "resolutions.tsv")
    {
        X = "resolution",
        Y = "stability",
        YLabel = "agreement (mean adjusted Rand index)",
        LogX = true,
        YMark = Agreement.Floor,
    };

    public static ReportParts Of(GraphConsensusOptions options, double[] ladder, GraphConsensusResult result)
    {
        var (found, supported) = (result.Clusters.Clusters, result.Supported);
        var methods =
            $"Cells were clustered by graph consensus: {options.Replicates} subsamples of 80% of the cells (seed "
            + $"{options.Seed}) were "
            + $"each clustered with the Leiden algorithm on a shared-nearest-neighbour graph, "
            + $"at {ladder.Length} resolutions from "
            + $"{ladder[0]:G3} to {ladder[^1]:G3}. Resolutions were weighted by the agreement between their "
            + "subsamples, cells were "
            + "assigned to the cluster with which they co-clustered most, and clusters that were mostly put together "
            + "or were poorly "
            + $"separated were joined. This gave {supported} {(supported == 1 ? "cluster" : "clusters")}"
            + (found == supported ? "." : $"; the consensus was then cut into {found}, as requested.")
            + (found == 1 ? "" : " A cluster's stability is the mean Jaccard index of its best match in each subsample, at the "
                + "resolution that suits it best. Fine clusters were found by repeating the analysis within each cluster.");
        return new(methods, [Resolutions]);
    }
}
