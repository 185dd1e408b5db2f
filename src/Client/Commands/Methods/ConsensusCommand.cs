using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Methods.Resampling;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Resampling;
using ScClust.Numerics.Trees;

namespace ScClust.Client.Commands.Methods;

/// <summary>diceR's <c>consensus_cluster</c>, with its defaults.</summary>
internal static class ConsensusCommand
{
    private const int MostK = 200;

    private static readonly Option<string[]> Algorithms = Flag.Names(
        "--algorithms", "The clusterers; nmf stands for both of its kinds").Defaulting([.. ClustererCatalogue.Names]);

    private static readonly Option<WholeRange?> K = Flag.Range("--k", "The numbers of clusters to try", 2, MostK)
        .Defaulting(new(2, 4));
    private static readonly Option<int> Replicates =
        Flag.Whole("--replicates", "Subsamples of the cells", 1000, 2, LabelPatterns.MaxClusterings);
    private static readonly Option<double> Share = Flag.Number("--p-item", "The share of cells in a subsample", 0.8, 0, 1);

    private static readonly Option<string[]> Distances = Flag.Names(
        "--distance", $"For hc, diana and pam, any of {string.Join(", ", DistanceCatalogue.Names)}").Defaulting(["euclidean"]);

    private static readonly Option<bool> Absolute = Flag.Switch("--abs", "pearson, spearman: 1 - |r|; false gives 1 - r")
        .Defaulting(true);
    private static readonly Option<double> Power = Flag.Number("--power", "minkowski: the power", 2, 0.01, 100);
    private static readonly Option<Linkage> HcMethod = Flag.Word("--hc-method", "hc, som: the linkage", Linkage.Average);
    private static readonly Option<int> Starts =
        Flag.Whole("--starts", "km: random starts, of which the best is kept", 1, 1, 1000);
    private static readonly Option<int> MinPoints = Flag.Whole("--min-pts", "hdbscan: the smallest cluster", 5, 2);
    private static readonly Option<int?> Columns =
        Flag.OptionalWhole("--xdim", "som: the grid's width; by default from the data", 1, 5000);
    private static readonly Option<int?> Rows =
        Flag.OptionalWhole("--ydim", "som: the grid's height; by default from the data", 1, 5000);
    private static readonly Option<int> Passes = Flag.Whole("--rlen", "som: passes over the cells", 200, 1, 100_000);
    private static readonly Option<double[]> Rates = Flag.Numbers("--alpha", "som: the first and last learning rate", 0, 1)
        .Defaulting([0.05, 0.01]);
    private static readonly Option<Preparing> Prepare =
        Flag.Word("--prep-data", "Filter and scale features once, or in each subsample", Preparing.None);
    private static readonly Option<PreparationType> Type =
        Flag.Word("--type", "How to prepare them", PreparationType.Conventional);
    private static readonly Option<bool> Scale = Flag.Switch("--scale", "Centre and scale in preparing; false only filters")
        .Defaulting(true);
    private static readonly Option<double> MinSpread =
        Flag.Number("--min-var", "Preparing keeps features of a larger deviation or MAD", 1, 0, 1e15);
    private static readonly Option<ClassTree> Tree =
        Flag.Word("--classes", "Cut classes by 1 - consensus, or by distance between its rows", ClassTree.Consensus);
    private static readonly Option<double> Lower =
        Flag.Number("--lower", "PAC counts the pairs with a consensus above this", 0.1, 0, 1);
    private static readonly Option<double> Upper = Flag.Number("--upper", "... and below this", 0.9, 0, 1);
    private static readonly Option<int> Nulls =
        Flag.Whole("--nulls", "Simulations without clusters, by which k is chosen; 0 takes the lowest PAC", 9, 0, 999);
    private static readonly Option<WholeRange?> Matrix =
        Flag.Range("--matrix", "Write the whole consensus matrix at these k", 2, MostK);

    private enum Preparing
    {
        None,
        Full,
        Sampled,
    }

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "consensus", "Resampling consensus, as in diceR and ConsensusClusterPlus: subsamples × algorithms × k.",
        "scclust cluster consensus counts --out results --algorithms km --k 2..10 --replicates 100 --starts 10",
        "scclust cluster consensus counts --out results --algorithms hc,pam --distance euclidean,pearson --replicates 50 "
        + "--sample 2000",
        "scclust cluster consensus table.tsv --out results --values features --algorithms pam --k 3 --matrix 3")
        .Runs(
            terminal,
            [
                Algorithms, K, Replicates, Share, AnalysisFlags.Sample, Distances, Absolute, Power, HcMethod, Starts, MinPoints,
                Columns, Rows,
                Passes, Rates, Prepare, Type, Scale, MinSpread, Tree, Lower, Upper, Nulls, Matrix, .. AnalysisFlags.All,
            ],
            parsed =>
            {
                var (request, preparation, conclusion) =
                    (Request(parsed), AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed));
                return data => data.Values == ValueKind.Distances && parsed.Gives(Distances)
                    ? throw new InputException("The input is distances already. Leave out --distance.")
                    : new ResamplingWorkflow(data, preparation, request, conclusion);
            });

    private static ResamplingRequest Request(ParseResult parsed)
    {
        var (ks, matrices, when) = (parsed.GetValue(K)!.All(), parsed.GetValue(Matrix)?.All() ?? [], parsed.GetValue(Prepare));
        if (matrices.Except(ks).Any())
            throw new InputException($"--matrix must lie within --k {parsed.GetValue(K)}. Change one of them.");
        if (parsed.GetValue(Nulls) is > 0 and < ChoiceOfK.LeastNulls)
            throw new InputException($"Set --nulls to 0, or to at least {ChoiceOfK.LeastNulls}.");
        if (when == Preparing.None && new Option[] { Type, Scale, MinSpread }.FirstOrDefault(parsed.Gives) is { } idle)
            throw new InputException($"{idle.Name} has no effect unless the data are prepared. Add --prep-data full or sampled.");
        if (parsed.GetValue(Rates) is not [var firstRate, var lastRate])
            throw new InputException("--alpha takes the first and the last learning rate. Give two, such as 0.05,0.01.");
        PairHistogram.RequireBand(parsed.GetValue(Lower), parsed.GetValue(Upper));

        var som = new SomOptions(parsed.GetValue(Columns), parsed.GetValue(Rows), parsed.GetValue(Passes), firstRate, lastRate);
        var variants = new VariantChoice(
            parsed.GetRequiredValue(Algorithms), parsed.GetRequiredValue(Distances),
            new(parsed.GetValue(HcMethod), som, parsed.GetValue(MinPoints), parsed.GetValue(Starts)),
            new(parsed.GetValue(Absolute), parsed.GetValue(Power)));
        var preparation = new PreparationOptions(parsed.GetValue(Type), parsed.GetValue(Scale), parsed.GetValue(MinSpread));
        var resampling = new ResamplingOptions(
            ks, parsed.GetValue(Share), parsed.GetValue(AnalysisFlags.Seed), when == Preparing.Sampled ? preparation : null);
        return new(variants, resampling, parsed.GetValue(Replicates))
        {
            Preparation = when == Preparing.Full ? preparation : null,
            Sample = parsed.GetValue(AnalysisFlags.Sample),
            Tree = parsed.GetValue(Tree),
            Nulls = parsed.GetValue(Nulls),
            Lower = parsed.GetValue(Lower),
            Upper = parsed.GetValue(Upper),
            Matrices = matrices,
        };
    }
}
