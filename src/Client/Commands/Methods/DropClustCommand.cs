using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Grains.Methods.DropClust;
using ScClust.Numerics.DropClust;

namespace ScClust.Client.Commands.Methods;

/// <summary>The dropClust package's steps, with its defaults.</summary>
internal static class DropClustCommand
{
    private static readonly Option<double> MinCount =
        Flag.Number("--min-count", "A gene with this count is expressed in a cell", 3, 1e-9, 1e15);

    private static readonly Option<double> Lowest =
        Flag.Number("--ql-th", "Keep cells from this quantile of expressed genes", 0.001, 0, 1);

    private static readonly Option<double> Highest = Flag.Number("--qh-th", "... up to this one", 1, 0, 1);

    private static readonly Option<double> GeneCount =
        Flag.Number("--gene-min-count", "Keep genes with more than this count", 2, 0, 1e15);

    private static readonly Option<int> GeneCells = Flag.Whole("--gene-min-cells", "... in more than so many cells", 3, 0);
    private static readonly Option<int> Variable = Flag.Whole("--ngenes-keep", "Genes to choose by dispersion", 1000, 2, 10_000);
    private static readonly Option<int> Top = Flag.Whole("--top", "Of those, genes to choose by their loadings", 200, 2, 10_000);

    private static readonly Option<SamplingKind> Sampling =
        Flag.Word("--sampling", "Structure-preserving, or random", SamplingKind.Sps);

    private static readonly Option<int?> Sample =
        Flag.OptionalWhole(
            "--nsamples", "The cells to cluster; by default what --pinit and --pfin give, or 500 random ones", 50, 100_000);

    private static readonly Option<double> OfLarge =
        Flag.Number("--pinit", "The share sampled of a large community", 0.195, 0, 1);

    private static readonly Option<double> OfSmall = Flag.Number("--pfin", "The share sampled of a small one", 0.9, 0, 1);

    private static readonly Option<double> Decay =
        Flag.Number("--decay", "The size over which the first takes over (K)", 500, 1, 1e9);

    private static readonly Option<SampleMethod> Method =
        Flag.Word("--method", "How the sample is clustered", SampleMethod.Louvain);

    private static readonly Option<int?> K = Flag.OptionalWhole("--k", "kmeans: the number of clusters", 1, 10_000);

    private static readonly Option<int> MinSize =
        Flag.Whole("--min-cluster-size", "hclust: the fewest sampled cells of a cluster", 20, 2);

    private static readonly Option<int> DeepSplit = Flag.Whole("--deep-split", "hclust: higher gives more clusters", 1, 0, 4);

    private static readonly Option<double?> Reach =
        Flag.OptionalNumber("--max-pam-dist", "hclust: outliers this near join a cluster", 0);

    private static readonly Option<TreeDistance> Distance =
        Flag.Word("--distance", "hclust: arccos of Pearson's r, or Euclidean", TreeDistance.Angle);

    private static readonly Option<int> Neighbours =
        Flag.Whole("--k-nn", "This many sampled cells vote, and one more", 10, 0, 200);

    private static readonly Option<double> Least =
        Flag.Number("--conf", "A label needs more than this share of the votes", 0.75, 0, 1);

    private static readonly Option<bool> Embedded = Flag.Switch(
        "--use-reduced-dims",
        "Cluster all cells on the usual components or features, with no sample and no vote; --batch implies it");

    static DropClustCommand() => Sample.Aliases.Add("--sample");

    private static Option[] OfSample =>
    [
        MinCount, Lowest, Highest, GeneCount, GeneCells, Variable, Top, Sampling, Sample, OfLarge, OfSmall, Decay, Neighbours,
        Least,
    ];

    private static Option[] OfTree => [MinSize, DeepSplit, Reach, Distance];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "dropclust", "dropClust: cluster a structure-preserving sample, and label all cells by their nearest sampled ones.",
        "scclust cluster dropclust counts --out results",
        "scclust cluster dropclust counts --out results --nsamples 2000 --method hclust --deep-split 3 --conf 0.5")
        .Runs(terminal, [Method, K, .. OfTree, .. OfSample, Embedded, .. AnalysisFlags.All], parsed =>
        {
            var (clusterer, embedded) = (Clusterer(parsed), parsed.GetValue(Embedded) || parsed.Gives(BatchFlags.Column));
            parsed.Refuse(PreparationFlags.BeyondFilters, when: !embedded,
                "--use-reduced-dims, as dropClust prepares counts in its own way");
            parsed.Refuse(AnalysisFlags.Umap, when: !embedded, "the UMAP of --use-reduced-dims");
            parsed.Refuse(OfSample, when: embedded, "a sample, which --use-reduced-dims and --batch do not draw");
            var (request, preparation, ending) =
                (Request(parsed, clusterer), AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed));
            return data => embedded
                ? new EmbeddedDropClustWorkflow(data, preparation, clusterer, ending)
                : new DropClustWorkflow(data, preparation, request, ending);
        });

    private static SampleClusterer Clusterer(ParseResult parsed)
    {
        var method = parsed.GetValue(Method);
        parsed.Refuse([K], when: method != SampleMethod.Kmeans, "--method kmeans");
        parsed.Refuse(OfTree, when: method != SampleMethod.Hclust, "--method hclust");
        if (method == SampleMethod.Kmeans && !parsed.Gives(K))
            throw new InputException("k-means needs the number of clusters. Add --k N.");
        return new(
            method, parsed.GetValue(K),
            new(parsed.GetValue(MinSize), parsed.GetValue(DeepSplit), MaxPamDistance: parsed.GetValue(Reach)),
            parsed.GetValue(Distance), parsed.GetValue(AnalysisFlags.Seed));
    }

    private static DropClustRequest Request(ParseResult parsed, SampleClusterer clusterer)
    {
        parsed.Refuse([OfLarge, OfSmall, Decay], when: parsed.GetValue(Sampling) == SamplingKind.Random, "--sampling sps");
        parsed.Refuse([OfLarge], when: parsed.Gives(Sample), "a sample of no set size, as --nsamples tunes it");
        if (parsed.GetValue(Lowest) > parsed.GetValue(Highest))
            throw new InputException("--ql-th is above --qh-th, so no cell can pass. Swap them.");
        if (parsed.GetValue(Least) == 1)
            throw new InputException("No label can have more than all the votes. Set --conf below 1.");
        return new(clusterer)
        {
            Filters = new(
                parsed.GetValue(MinCount), parsed.GetValue(Lowest), parsed.GetValue(Highest), parsed.GetValue(GeneCount),
                parsed.GetValue(GeneCells)),
            VariableGenes = parsed.GetValue(Variable),
            TopGenes = parsed.GetValue(Top),
            Sampling = parsed.GetValue(Sampling),
            Sample = parsed.GetValue(Sample),
            Shares = new(parsed.GetValue(OfLarge), parsed.GetValue(OfSmall), parsed.GetValue(Decay)),
            Voters = parsed.GetValue(Neighbours) + 1,
            Least = parsed.GetValue(Least),
        };
    }
}
