using ScClust.Numerics.Distances;
using ScClust.Numerics.Mixtures;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Clusterers;

/// <summary>Settings of the built-in clusterers, with diceR's defaults.</summary>
/// <param name="Linkage">The linkage of hc, and of som's codes.</param>
/// <param name="Som">The grid and training of som.</param>
/// <param name="MinPoints">The smallest cluster and neighbourhood of hdbscan.</param>
/// <param name="Starts">The random starts of km, of which the best is kept.</param>
internal sealed record ClustererOptions(
    Linkage Linkage = Linkage.Average, SomOptions? Som = null, int MinPoints = 5, int Starts = 1);

/// <summary>diceR's twelve algorithms by name; nmf is two clusterers.</summary>
internal static class ClustererCatalogue
{
    private const int MaxOrientedFeatures = 200;
    private static readonly string[] NmfNames = ["nmf-brunet", "nmf-lee"];

    public static IReadOnlyList<string> Names => [.. All(new()).Select(clusterer => clusterer.Name)];

    /// <summary>The built-in or added clusterers of these names, each once. "nmf" stands for both of its methods.</summary>
    public static IClusterer[] Find(IEnumerable<string> names, ClustererOptions options, IEnumerable<IClusterer>? added = null)
    {
        IClusterer[] all = [.. All(options), .. added ?? []];
        return [.. names
            .SelectMany(name => name.Equals("nmf", StringComparison.OrdinalIgnoreCase) ? NmfNames : [name])
            .Select(name => Named.Single(all, clusterer => clusterer.Name, name, "algorithm"))
            .Distinct()];
    }

    private static BuiltIn[] All(ClustererOptions options) =>
    [
        Factorisation("nmf-brunet", NmfMethod.Brunet),
        Factorisation("nmf-lee", NmfMethod.Lee),
        new("hc", (cells, ks) => Cuts(Agglomeration.Build(cells.Distances, options.Linkage).Cut, ks))
        {
            UsesDistances = true, MaxCells = 20_000, PairBytes = 16,
        },
        new("diana", (cells, ks) => Cuts(Diana.Divide(cells.Distances, ks.Max()).Cut, ks))
        {
            UsesDistances = true, MaxCells = 20_000, PairBytes = 8,
        },
        new("pam", (cells, ks) => Pam.Fit(cells.Distances, ks).Select(fit => fit.Labels))
        {
            UsesDistances = true, MaxCells = 20_000, PairBytes = 8,
        },
        new("km", (cells, ks) =>
            ks.Select(k => KMeans.Fit(cells.Features, k, new(options.Starts), cells.Random("km", k))?.Labels))
        {
            Copies = 2, Objects = (_, _, _) => options.Starts < 1 ? "Set --starts to at least 1." : null,
        },
        new("ap", Exemplars) { MaxCells = 2_000, PairBytes = 56 },
        new("sc", (cells, ks) => Spectral.Cluster(cells.Features, ks, cells.Random("sc"))) { MaxCells = 10_000, PairBytes = 16 },
        new("gmm", (cells, ks) => new GaussianMixture(cells.Features).Select(ks, cells.Random("gmm")).Select(fit => fit?.Labels))
        {
            Objects = (cells, features, _) => features > MaxOrientedFeatures && cells > features
                ? $"It fits full covariances, which is practical for up to {MaxOrientedFeatures} features, not {features}. "
                    + "Use principal components."
                : null,
        },
        new("block", Blocks)
        {
            Objects = (_, features, k) => features < k
                ? $"It makes k groups of features too, so k cannot exceed the {features} features. Lower --k."
                : null,
        },
        Map(options.Som ?? new(), options.Linkage),
        new("cmeans", (cells, ks) => ks.Select(k => Seeds.Distinct(cells.Features, k, cells.Random("cmeans", k)) is { } seeds
            ? FuzzyCMeans.From(cells.Features, seeds, FuzzyCMeans.Fuzzifier(cells.Count, cells.Features.Features)).Labels()
            : null)),
        new("hdbscan", (cells, ks) => Enumerable.Repeat(Hdbscan.Cluster(cells.Features, options.MinPoints).Labels, ks.Count))
        {
            UsesK = false,
            MaxCells = 50_000,
            Objects = (cells, _, _) => options.MinPoints < 2 || options.MinPoints > cells
                ? $"Set --min-pts between 2 and the {cells} cells of a subsample, not to {options.MinPoints}."
                : null,
        },
    ];

    private static IEnumerable<int[]> Cuts(Func<int, Partition> cut, IReadOnlyList<int> ks) => ks.Select(k => cut(k).Labels);

    private static BuiltIn Factorisation(string name, NmfMethod method) => new(name, (cells, ks) =>
    {
        var parts = Nmf.NonNegative(cells.Features);
        return ks.Select(k => Nmf.Fit(parts, k, method, cells.Random(name, k))?.Labels);
    })
    { Copies = 8 };

    private static IEnumerable<int[]?> Exemplars(Subsample cells, IReadOnlyList<int> ks)
    {
        var propagation = new AffinityPropagation(CoordinateDistances.Euclidean(cells.Features), cells.Random("ap"));
        return ks.Select(propagation.Reach).Select(fit => fit.Exemplars.Length > 0 ? fit.Labels : null);
    }

    private static IEnumerable<int[]?> Blocks(Subsample cells, IReadOnlyList<int> ks)
    {
        var model = new LatentBlocks(cells.Features);
        return ks.Select(k => model.Fit(k, cells.Random("block", k))?.CellLabels);
    }

    private static BuiltIn Map(SomOptions options, Linkage linkage) => new("som", (cells, ks) =>
    {
        var grid = SelfOrganisingMap.Grid(cells.Features, options, ks.Max());
        var codes = SelfOrganisingMap.Train(cells.Features, grid, options, cells.Random("som"));
        var tree = Agglomeration.Consume(CoordinateDistances.Euclidean(codes), linkage);
        var units = KMeans.Nearest(cells.Features, codes);
        return Cuts(tree.Cut, ks).Select(labels => Arrays.Gather<int>(labels, units));
    })
    { Objects = (cells, _, k) => options.Objection(cells, k) };

    private sealed class BuiltIn(string name, Func<Subsample, IReadOnlyList<int>, IEnumerable<int[]?>> cluster) : IClusterer
    {
        public string Name => name;

        public bool UsesDistances { get; init; }

        public bool UsesK { get; init; } = true;

        public bool NeedsAllPairs => MaxCells < int.MaxValue;

        public int MaxCells { get; init; } = int.MaxValue;

        /// <summary>Bytes for each pair of cells.</summary>
        public int PairBytes { get; init; }

        /// <summary>Tables of cells × features, and of cells × k, that it holds at once.</summary>
        public int Copies { get; init; } = 5;

        public Func<int, int, int, string?>? Objects { get; init; }

        public long Bytes(int cells, int features, int largestK) =>
            (long)Copies * sizeof(double) * cells * (features + largestK)
            + DistanceMatrix.Bytes(cells) / sizeof(double) * PairBytes;

        public string? Objection(int cells, int features, int largestK) => Objects?.Invoke(cells, features, largestK);

        public IReadOnlyList<int[]?> Cluster(Subsample subsample, IReadOnlyList<int> ks) => [.. cluster(subsample, ks)];
    }
}
