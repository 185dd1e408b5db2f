using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Methods.GraphClustering;
using ScClust.Numerics.Graphs;

namespace ScClust.Client.Commands.Methods;

/// <summary>Seurat's <c>FindNeighbors</c> and <c>FindClusters</c>, with their defaults.</summary>
internal static class GraphCommand
{
    private static readonly Option<int> Size =
        Flag.Whole("--k-param", "Cells in a neighbourhood, the cell itself included: scran's k + 1", 20, 2, 500);
    private static readonly Option<EdgeWeights> Weights =
        Flag.Word("--weights", "Of an edge, from the cells that two neighbourhoods share", EdgeWeights.Jaccard);
    private static readonly Option<double?> Prune =
        Flag.OptionalNumber("--prune-snn", "Leave out lighter edges; by default 1/15 for jaccard, and otherwise 0", 0);
    private static readonly Option<string?> Genes =
        Flag.Text("--genes-use", "FILE", "Find neighbours by the normalised values of these genes, not by components");
    private static readonly Option<AlgorithmWord> Algorithm =
        Flag.Word("--algorithm", "Finds the communities", AlgorithmWord.Louvain);
    private static readonly Option<double> Resolution = Flag.Number("--resolution", "Higher gives more clusters", 0.8, 0, 1e6);
    private static readonly Option<FunctionWord> Function =
        Flag.Word("--modularity-fxn", "Newman's modularity, or the constant Potts model", FunctionWord.Standard);
    private static readonly Option<int> Starts =
        Flag.Whole("--n-start", "Random starts, of which the best is kept", 10, 1, 10_000);
    private static readonly Option<int> Iterations = Flag.Whole("--n-iter", "The most iterations of a start", 10, 1, 10_000);
    private static readonly Option<bool> Singletons =
        Flag.Switch(
            "--group-singletons", "A lone cell joins its best linked cluster; false leaves it unassigned").Defaulting(true);
    private static readonly Option<int> Steps = Flag.Whole("--steps", "walktrap: the length of a walk", 4, 1, 100);
    private static readonly Option<bool> Export = Flag.Switch("--save-snn", "Also write the graph's edges to graph.tsv");

    private enum AlgorithmWord
    {
        Louvain = GraphAlgorithm.Louvain,
        LouvainRefined = GraphAlgorithm.LouvainRefined,
        Slm = GraphAlgorithm.Slm,
        Leiden = GraphAlgorithm.Leiden,
        Walktrap,
    }

    private enum FunctionWord
    {
        Standard = ModularityFunction.Standard,
        Alternative = ModularityFunction.Potts,
    }

    private static Option[] Optimising => [Resolution, Function, Starts, Iterations, Singletons];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "graph", "One clustering of a shared-neighbour graph, as in Seurat's FindClusters and in scran.",
        "scclust cluster graph counts --out results --algorithm leiden --resolution 0.5 --save-snn",
        "scclust cluster graph counts --out seurat --qc none --log-base e --gene-ranking vst --scaling unit --components 10",
        "scclust cluster graph counts --out scran --normalize scran --k-param 11 --weights rank --algorithm walktrap")
        .Runs(
            terminal,
            [Size, Weights, Prune, Genes, Algorithm, .. Optimising, Steps, Export, AnalysisFlags.Sample, .. AnalysisFlags.All],
            parsed =>
            {
                var (request, preparation) = (Request(parsed), AnalysisFlags.Preparation(parsed));
                var conclusion = AnalysisFlags.Conclusion(parsed);
                return data => data.Values == ValueKind.Distances && request.Genes is not null
                    ? throw new InputException("The input is distances, which have no genes. Leave out --genes-use.")
                    : new GraphWorkflow(data, preparation, request, conclusion);
            });

    private static GraphRequest Request(ParseResult parsed)
    {
        var (algorithm, weights) = (parsed.GetValue(Algorithm), parsed.GetValue(Weights));
        parsed.Refuse([Steps], when: algorithm != AlgorithmWord.Walktrap, "--algorithm walktrap");
        parsed.Refuse(Optimising, when: algorithm == AlgorithmWord.Walktrap, "another --algorithm than walktrap");
        parsed.Refuse(ComponentFlags.Reducing, when: parsed.Gives(Genes), "components, which --genes-use replaces");
        if (parsed.Gives(Genes) && BatchFlags.Integrates(parsed))
            throw new InputException("Batches are integrated in components, which --genes-use replaces. Add --integrate none.");
        var optimiser = new ModularityOptions(
            (GraphAlgorithm)algorithm, (ModularityFunction)parsed.GetValue(Function), parsed.GetValue(Resolution))
        {
            Starts = parsed.GetValue(Starts),
            Iterations = parsed.GetValue(Iterations),
            GroupSingletons = parsed.GetValue(Singletons),
        };
        if (weights == EdgeWeights.Jaccard && optimiser is { Function: ModularityFunction.Potts, Resolution: > 1 })
            throw new InputException(
                "Under --modularity-fxn alternative the resolution is a mean edge weight, and Jaccard weights are at most 1. "
                + "Lower --resolution, such as to 0.05.");
        var prune = parsed.GetValue(Prune) ?? (weights == EdgeWeights.Jaccard ? SharedNeighbours.SeuratPrune : 0);
        return new(parsed.GetValue(Size), weights, prune, algorithm == AlgorithmWord.Walktrap ? null : optimiser)
        {
            WalkSteps = parsed.GetValue(Steps),
            Genes = UserFiles.Genes(parsed, Genes),
            Sample = parsed.GetValue(AnalysisFlags.Sample),
            Export = parsed.GetValue(Export),
        };
    }
}
