using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Pca;

namespace ScClust.Numerics.Integration.Anchors;

/// <summary>Settings of Seurat's integration; the defaults are those of Seurat 4.3.</summary>
/// <param name="Dimensions">Canonical vectors, and components for the weights.</param>
/// <param name="KAnchor">An anchor's cells are among each other's so many nearest.</param>
/// <param name="KFilter">And among so many by expression. 0, or a sample with fewer cells, turns the filter off.</param>
/// <param name="KScore">The neighbourhoods whose overlap scores an anchor.</param>
/// <param name="KWeight">The anchors that correct each cell.</param>
/// <param name="SdWeight">Widens the kernel of the weights.</param>
/// <param name="FilterGenes">The filter takes fewer genes than this, or than twice the dimensions.</param>
internal sealed record AnchorOptions(
    int Dimensions = 30, int KAnchor = 5, int KFilter = 200, int KScore = 30, int KWeight = 100, double SdWeight = 1,
    int FilterGenes = 200)
{
    public int FewestCells() => Math.Max(Dimensions, Math.Max(KAnchor, KScore)) + 1;
}

/// <summary>Pairs of cells in the same state in two samples, with scores from 0 to 1.</summary>
internal sealed record AnchorSet(int[] First, int[] Second, double[] Scores)
{
    /// <summary>Of the canonical vectors.</summary>
    public double[] SingularValues { get; init; } = [];
}

/// <summary>Finds anchors between two samples (Stuart et al. 2019), without forming their cells × cells product.</summary>
internal static class AnchorSearch
{
    /// <param name="first">The normalised values of the chosen genes.</param>
    /// <param name="second">Likewise.</param>
    /// <param name="options">The settings.</param>
    /// <param name="seed">For the neighbour search of large samples.</param>
    /// <param name="scale">False for residuals, which need no scaling.</param>
    public static AnchorSet Find(Matrix first, Matrix second, AnchorOptions options, long seed = 0, bool scale = true)
    {
        Matrix[] samples = [first, second];
        var moments = Array.ConvertAll(samples, GeneMoments.Compute);
        var genes = Array.FindAll(Arrays.Sequence(first.Rows), gene => moments.All(own => own.SquaredDeviations[gene] > 0));
        if (genes.Length <= options.Dimensions)
            throw new UnsuitableDataException(
                $"Two batches share only {genes.Length} varying genes, too few for {options.Dimensions} dimensions. "
                + "Lower --dims.");
        samples = Array.ConvertAll(samples, own => own.Subset(Axis.Rows, genes));
        CanonicalCells[] cells = [.. samples.Zip(moments, (values, own) => new CanonicalCells(ScaledCells.From(
            values, Arrays.Gather<double>(own.Means, genes),
            Array.ConvertAll(Arrays.Gather<double>(own.VariancesOf(0), genes), Math.Sqrt),
            new(scale, scale ? 10 : double.PositiveInfinity))))];

        var (singular, vectors) = Correlate(cells[0], cells[1], options.Dimensions);
        var points = Array.ConvertAll(vectors, own => ToPoints(own).ToUnitLength());
        var indexes =
            Array.ConvertAll(points, own => NeighbourIndex.Build(own, new(Math.Max(options.KAnchor, options.KScore), seed)));
        NeighbourLists[] across = [indexes[1].Search(points[0]), indexes[0].Search(points[1])];
        var pairs = Enumerable.Range(0, first.Columns).SelectMany(a => across[0].Of(a)[..options.KAnchor].ToArray()
            .Where(b => across[1].Of(b)[..options.KAnchor].Contains(a)).Select(b => (First: a, Second: b))).ToList();
        if (options.KFilter > 0 && Math.Min(first.Columns, second.Columns) >= options.KFilter && second.Columns > options.KFilter)
        {
            var top =
                TopGenes([.. vectors[0].Zip(vectors[1], (u, v) => Sum(cells[0].MixScaled(u), cells[1].MixScaled(v)))], options);
            pairs = Filter(pairs, Array.ConvertAll(samples, own => UnitCells(own.Subset(Axis.Rows, top))), options.KFilter, seed);
        }
        var scores = Score(pairs, Array.ConvertAll(indexes, index => index.SearchAll()), across, options.KScore);
        return new([.. pairs.Select(pair => pair.First)], [.. pairs.Select(pair => pair.Second)], scores)
        {
            SingularValues = singular,
        };
    }

    /// <summary>The leading singular values of A'B, with the left and the right vectors.</summary>
    private static (double[] Values, double[][][] Vectors) Correlate(CanonicalCells a, CanonicalCells b, int dimensions)
    {
        var (squares, left) = Lanczos.Solve(
            a.Count, (u, product) => a.Scores(b.Mix(b.Scores(a.Mix(u)))).CopyTo(product, 0),
            new(dimensions, dimensions, Threshold: 0, Tolerance: 1e-6, Rounding: 1e-9 * a.Count * b.Count));
        var values = Array.ConvertAll(squares, square => Math.Sqrt(Math.Max(0, square)));
        double[][] right =
            [.. left.Zip(values, (u, value) => Array.ConvertAll(b.Scores(a.Mix(u)), score => value > 0 ? score / value : 0))];
        return (values, [left, right]);
    }

    /// <summary>The largest union of each dimension's highest and lowest genes that stays below the limit.</summary>
    private static int[] TopGenes(double[][] loadings, AnchorOptions options)
    {
        var orders = Array.ConvertAll(loadings, own => new StableSorter().Descending(own).ToArray());
        int[] best = [.. loadings.Select(own => Rows.Least(Array.ConvertAll(own, loading => -Math.Abs(loading)))).Distinct()];
        for (var each = 1; each <= Math.Min(50, orders[0].Length); each++)
        {
            int[] union = [.. orders.SelectMany(order => order[..each].Concat(order[^each..])).Distinct()];
            if (union.Length >= Math.Max(options.FilterGenes, 2 * options.Dimensions)) break;
            best = union;
        }
        return [.. best.Order()];
    }

    private static List<(int First, int Second)> Filter(List<(int First, int Second)> pairs, Points[] cells, int k, long seed)
    {
        int[] asked = [.. pairs.Select(pair => pair.First).Distinct()];
        var nearest = NeighbourIndex.Build(cells[1], new(k, seed)).Search(cells[0].Subset(asked));
        return pairs.FindAll(pair => nearest.Of(Array.BinarySearch(asked, pair.First)).Contains(pair.Second));
    }

    private static double[] Score(List<(int First, int Second)> pairs, NeighbourLists[] within, NeighbourLists[] across, int k)
    {
        // A cell's own neighbourhood begins with itself.
        int Shared(int sample, int cell, int partner)
        {
            var count = 0;
            foreach (var other in across[1 - sample].Of(partner)[..k])
                if (other == cell || within[sample].Of(cell)[..(k - 1)].Contains(other)) count++;
            return count;
        }
        double[] raw = [.. pairs.Select(pair => Shared(0, pair.First, pair.Second) + Shared(1, pair.Second, pair.First))],
            sorted = [.. raw.Order()];
        double low = Quantiles.OfSorted(sorted, 0.01), high = Quantiles.OfSorted(sorted, 0.9);
        return Array.ConvertAll(raw, score => high > low ? Math.Clamp((score - low) / (high - low), 0, 1) : 1);
    }

    private static double[] Sum(double[] one, double[] other) => [.. one.Zip(other, (x, y) => x + y)];

    private static Points ToPoints(double[][] axes) =>
        new(axes.Length, [.. Enumerable.Range(0, axes[0].Length).SelectMany(cell => axes.Select(axis => (float)axis[cell]))]);

    private static Points UnitCells(Matrix values) => Points.OfColumns(values, Arrays.Sequence(values.Columns)).ToUnitLength();
}
