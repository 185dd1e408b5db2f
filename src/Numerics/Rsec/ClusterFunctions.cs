using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Rsec;

/// <summary>
/// Each item's cluster, negative for none, and the points by which other cells can be labelled, if there are any.
/// </summary>
internal sealed record FunctionFit(int[] Labels, Observations? Centres = null);

/// <summary>A way to cluster: either for each of some k (null where that fails), or for each of some alphas.</summary>
internal sealed record ClusterFunction(string Name, params InputKind[] Takes)
{
    public const int MostPairedCells = 20_000;

    public Func<Items, int[], FunctionOptions, IEnumerable<FunctionFit?>>? ForKs { get; init; }

    public Func<Items, double[], FunctionOptions, int[][]>? ForAlphas { get; init; }

    /// <summary>Whether its fits to features have centres.</summary>
    public bool Classifies { get; init; }

    /// <summary>What it wraps, if anything; that knows its own limits.</summary>
    public IClusterer? Clusterer { get; init; }

    public bool UsesK => ForKs is not null;

    public bool UsesDistances => Takes.Contains(InputKind.Distances);

    /// <summary>Distances can be measured from features.</summary>
    public bool CanRead(InputKind kind) => kind == InputKind.Features || Takes.Contains(kind);
}

/// <summary>clusterExperiment's cluster functions and distances, and those that a user has added.</summary>
internal sealed class ClusterFunctions(IEnumerable<IClusterer> clusterers, IEnumerable<IDistance> distances)
{
    private const InputKind Features = InputKind.Features, Distances = InputKind.Distances, Labels = InputKind.Labels;

    public static ClusterFunctions BuiltIn { get; } = new([], []);

    public static ClusterFunction[] Standard { get; } =
    [
        new("pam", Features, Distances, Labels) { ForKs = Medoids, Classifies = true },
        new("clara", Features)
        {
            ForKs = (items, ks, _) =>
                ks.Select(k => Around(items, Clara.Fit(items.Cells!.Features, k, items.Cells.Random("clara", k)))),
            Classifies = true,
        },
        new("kmeans", Features)
        {
            ForKs = (items, ks, options) => ks
                .Select(k => KMeans.Fit(items.Cells!.Features, k, new(options.Starts), items.Cells.Random("km", k)))
                .Select(fit => fit is null ? null : new FunctionFit(fit.Labels, fit.Centres)),
            Classifies = true,
        },
        new("hierarchical-k", Distances, Labels) { ForKs = Cuts },
        Wrap(ClustererCatalogue.Find(["sc"], new())[0]) with { Name = "spectral" },
        new("hierarchical01", Distances, Labels) { ForAlphas = Hierarchical01.Cluster },
        new("tight", Distances, Labels)
        {
            ForAlphas = (items, alphas, options) =>
                Array.ConvertAll(alphas, alpha => Tight.Cluster(items.Distances, items.Weights, alpha, options.MinCore)),
        },
    ];

    /// <summary>R's hierarchicalK is hierarchical-k.</summary>
    public static string Spelling(string name) =>
        name.Equals("hierarchicalK", StringComparison.OrdinalIgnoreCase) ? "hierarchical-k" : name.ToLowerInvariant();

    public ClusterFunction Find(string name) =>
        Named.Single([.. Standard, .. clusterers.Select(Wrap)], function => function.Name, Spelling(name), "cluster function");

    /// <summary>The cells as a function sees them.</summary>
    public Items Show(ClusterInput input, ClusterFunction function, string? distance, FunctionOptions options, int replicate)
    {
        var measure = distance is not null ? Distance(distance, options) : function.UsesK ? null : new HalfCorrelation();
        var items = new Items(input, measure, options.Seed, replicate);
        return function.UsesK || input.Labels is not null || !items.Distances.Values.AsSpan().ContainsAnyExceptInRange(0, 1)
            ? items
            : throw new UnsuitableDataException(
                $"{function.Name} needs distances from 0 to 1, and these reach {items.Distances.Values.Max():G4}. "
                + $"{(input.Features is null ? "Scale them" : "Leave out --dist-function")}, or choose a function that takes k.");
    }

    public IDistance Distance(string name, FunctionOptions options) =>
        DistanceCatalogue.Find(name, new(Absolute: false, options.Power), distances);

    private static ClusterFunction Wrap(IClusterer own) => new(own.Name, own.UsesDistances ? Distances : Features)
    {
        Clusterer = own,
        ForKs = (items, ks, _) => Resampling.Replicates.Answers(own, items.Cells!, ks)
            .Select(labels => labels is null ? null : new FunctionFit(labels)),
    };

    private static IEnumerable<FunctionFit> Medoids(Items items, int[] ks, FunctionOptions _) =>
        Pam.Fit(items.Distances, Array.ConvertAll(ks, k => Math.Min(k, items.Count)), items.Weights)
            .Select(fit => Around(items, fit));

    private static FunctionFit Around(Items items, PamResult fit) =>
        new(fit.Labels, items.Cells is { FeatureCount: > 0 } cells ? cells.Features.Subset(fit.Medoids) : null);

    private static IEnumerable<FunctionFit> Cuts(Items items, int[] ks, FunctionOptions options)
    {
        var tree = Agglomeration.Build(items.Distances, options.Linkage, items.Weights);
        return ks.Select(k => new FunctionFit(tree.Cut(Math.Min(k, items.Count)).Labels));
    }

    private sealed class HalfCorrelation : IDistance
    {
        public string Name => "(1 - r) / 2";

        public DistanceMatrix Between(Observations cells)
        {
            var matrix = CorrelationDistances.Pearson(cells, absolute: false);
            foreach (ref var value in matrix.Values.AsSpan()) value /= 2;
            return matrix;
        }
    }
}
