using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.GraphConsensus;
using ScClust.Numerics.GraphConsensus;

namespace ScClust.Client.Commands;

internal static class RunCommand
{
    private static readonly Option<int> Replicates =
        Flag.Whole("--replicates", "Subsamples of the cells to cluster", 20, 5, 1000);

    private static readonly Option<WholeRange?> K = Flag.Range(
        "--k", "Exactly N clusters, or from A to B; by default, as many as hold up", 1, GraphConsensusOptions.MostClusters);

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "run", "Find the clusters that hold up, with a confidence for each cell, markers and a map.",
        "scclust run filtered_feature_bc_matrix --out results",
        "scclust run filtered_feature_bc_matrix --out results --k 8 --force",
        "scclust run filtered_feature_bc_matrix --out results --qc none --no-map --threads 4")
        .Runs(terminal, [K, Replicates, .. AnalysisFlags.All], parsed =>
        {
            var consensus = new GraphConsensusOptions
            {
                Replicates = parsed.GetValue(Replicates),
                Seed = parsed.GetValue(AnalysisFlags.Seed),
            };
            if (parsed.GetValue(K) is { } k) consensus = consensus with { MinClusters = k.First, MaxClusters = k.Last };
            var (preparation, conclusion) = (AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed));
            return data => new MainWorkflow(data, preparation, consensus, conclusion);
        });
}
