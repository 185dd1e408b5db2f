using System.CommandLine;
using ScClust.Grains.Preparation.Batches;
using ScClust.Numerics.Integration.Spectra;
using ScClust.Numerics.Trees;

namespace ScClust.Client.Options;

/// <summary>The options of each method of integration.</summary>
internal static class IntegrationFlags
{
    private static readonly Option<double> Diversity =
        Flag.Number("--diversity", "mixing: how strongly batches are drawn together; 0 only aligns what overlaps", 2, 0, 20);

    private static readonly Option<int?> Dimensions =
        Flag.OptionalWhole(
            "--dims", "cca: canonical dimensions (30); css: components that each batch is clustered on (20)", 2, 200);

    private static readonly Option<int> KAnchor =
        Flag.Whole("--k-anchor", "cca: an anchor's cells are among each other's nearest", 5, 1, 200);
    private static readonly Option<int> KFilter =
        Flag.Whole("--k-filter", "cca: and among so many by expression; 0 for no filter", 200, 0, 1000);
    private static readonly Option<int> KScore =
        Flag.Whole("--k-score", "cca: the neighbourhoods that score an anchor", 30, 2, 500);
    private static readonly Option<int> KWeight =
        Flag.Whole("--k-weight", "cca: the anchors that correct each cell", 100, 2, 1000);

    private static readonly Option<SpectrumType> Type =
        Flag.Word("--spectrum-type", "css: the kind of similarity", SpectrumType.CorrZtransform);
    private static readonly Option<CorrelationMethod> Correlation =
        Flag.Word("--corr-method", "css: the correlation", CorrelationMethod.Spearman);
    private static readonly Option<double> Lambda =
        Flag.Number("--css-lambda", "css: the sharpness of corr-kernel", 50, 0.001, 10_000);
    private static readonly Option<string?> Clusters =
        Flag.Text("--css-clusters", "COLUMN", "css: your own clusters of each batch");
    private static readonly Option<BatchClusterer> Method =
        Flag.Word("--css-cluster-method", "css: what clusters a batch", BatchClusterer.Louvain);
    private static readonly Option<int> Neighbours =
        Flag.Whole("--css-k", "css: neighbours of each cell in its batch", 20, 2, 200);
    private static readonly Option<double> Resolution =
        Flag.Number("--css-resolution", "css: Louvain's resolution", 0.6, 0.001, 100);
    private static readonly Option<bool> RedoPca = Flag.Switch("--redo-pca", "css: cluster each batch on components of its own");

    private static readonly Option<int?> FewestCells =
        Flag.OptionalWhole("--css-min-cells", "css: a smaller batch is no reference; by default twice --css-k", 2);

    private static readonly Option<int> FewestClusters =
        Flag.Whole("--css-min-clusters", "css: nor is a batch with fewer clusters", 3, 2);
    private static readonly Option<TrainOn> Train = Flag.Word("--train-on", "css: what nnet and lasso learn from", TrainOn.Raw);
    private static readonly Option<double> Ratio =
        Flag.Number("--downsample-ratio", "css: the share of cells for rand and pseudo", 0.1, 0.001, 1);
    private static readonly Option<int> KPseudo = Flag.Whole("--k-pseudo", "css: neighbours for pooling cells", 10, 1, 200);
    private static readonly Option<bool> LogScale =
        Flag.Switch("--logscale-likelihood", "css: log and z-transform the probabilities");
    private static readonly Option<bool> Merge = Flag.Switch("--merge-spectrums", "css: average similar columns");
    private static readonly Option<double> Height =
        Flag.Number("--merge-height-prop", "css: up to this share of the tree's height", 0.1, 0, 1);
    private static readonly Option<ColumnDistance> Distance =
        Flag.Word("--spectrum-dist-type", "css: between columns", ColumnDistance.Pearson);
    private static readonly Option<Linkage> Tree =
        Flag.Word("--spectrum-cl-method", "css: the linkage of columns", Linkage.Complete);

    public static Option[] OfMixing => [Diversity];

    public static Option[] OfAnchors => [Dimensions, KAnchor, KFilter, KScore, KWeight];

    public static Option[] OfSpectrum =>
    [
        Dimensions, Type, Correlation, Lambda, Clusters, Method, Neighbours, Resolution, RedoPca, FewestCells,
        FewestClusters, Train, Ratio,
        KPseudo, LogScale, Merge, Height, Distance, Tree,
    ];

    public static Integration Mixing(ParseResult parsed) => new MixingIntegration(new(parsed.GetValue(Diversity)));

    public static Integration Anchors(ParseResult parsed) => new AnchorIntegration(new(
        parsed.GetValue(Dimensions) ?? 30, parsed.GetValue(KAnchor), parsed.GetValue(KFilter), parsed.GetValue(KScore),
        parsed.GetValue(KWeight)));

    public static Integration Spectrum(ParseResult parsed)
    {
        var spectrum = new SpectrumOptions(
            parsed.GetValue(Type), parsed.GetValue(Correlation), parsed.GetValue(Lambda), parsed.GetValue(LogScale));
        parsed.Refuse([Train, Ratio, KPseudo, LogScale], when: !spectrum.Classifies(), "--spectrum-type nnet or lasso");
        parsed.Refuse([Correlation], when: spectrum.Classifies(), "a --spectrum-type that correlates");
        parsed.Refuse([Lambda], when: spectrum.Type != SpectrumType.CorrKernel, "--spectrum-type corr-kernel");
        parsed.Refuse([Height, Distance, Tree], when: !parsed.GetValue(Merge), "--merge-spectrums");
        parsed.Refuse([Method, Resolution], when: parsed.Gives(Clusters), "batches that are clustered here");
        return new SpectrumIntegration
        {
            Clustering = new(parsed.GetValue(Method), parsed.GetValue(Neighbours), parsed.GetValue(Resolution)),
            ClusterColumn = parsed.GetValue(Clusters),
            Dimensions = parsed.GetValue(Dimensions) ?? 20,
            RedoPca = parsed.GetValue(RedoPca),
            FewestCells = parsed.GetValue(FewestCells),
            FewestClusters = parsed.GetValue(FewestClusters),
            Spectrum = spectrum,
            Training = new(parsed.GetValue(Train), parsed.GetValue(Ratio), parsed.GetValue(KPseudo)),
            Merging = parsed.GetValue(Merge)
                ? new(parsed.GetValue(Height), parsed.GetValue(Distance), parsed.GetValue(Tree))
                : null,
        };
    }
}
