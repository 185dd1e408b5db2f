using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Integration.Spectra;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Pca;
using ScClust.Numerics.Sampling;
using ScClust.Numerics.Trees;
using static ScClust.Numerics.Members.PairOperator;

namespace ScClust.Numerics.Members;

internal enum Sc3Distance { Euclidean, Pearson, Spearman }

/// <summary>What SC3 settles before it compares cells.</summary>
/// <param name="K">The number of clusters.</param>
/// <param name="Genes">Those that pass its filter.</param>
/// <param name="Trained">The cells that are clustered; the SVM labels any others.</param>
/// <param name="Dimensions">The numbers of eigenvectors that k-means is given, ascending.</param>
internal sealed record Sc3Plan(int K, int[] Genes, int[] Trained, int[] Dimensions)
{
    public Matrix Training(Matrix values) =>
        values.Subset(Axis.Rows, Genes).Subset(Axis.Columns, Trained).ToCompressed(Axis.Columns);
}

/// <summary>SC3 (Kiselev and others 2017): the consensus of k-means on two transforms of three distances.</summary>
internal static class Sc3
{
    private const int MostK = 100, MostDimensions = 15;

    // The 99.9% point of the Tracy-Widom distribution.
    private const double Critical = 3.273;

    public static Sc3Plan Plan(Matrix values, bool filter, int mostTrained, long seed)
    {
        var (cells, random) = (values.Columns, new SeededRandom(seed, "sc3"));
        var genes = Arrays.Sequence(values.Rows);
        if (filter && GeneMoments.Compute(values).Detected is var detected)
            genes = Array.FindAll(genes, gene => 10 * detected[gene] > cells && 10 * detected[gene] < 9 * cells);
        if (genes.Length < 2) throw new UnsuitableDataException("Fewer than two genes pass its filter. Leave out --gene-filter.");
        int[] trained = [.. random.Sample(cells, Math.Min(cells, mostTrained)).Order()];
        var (least, most) = (Math.Max(1, 4 * trained.Length / 100), (7 * trained.Length + 99) / 100);
        var dimensions = random.Sample(most - least + 1, Math.Min(MostDimensions, most - least + 1)).Select(step => least + step);
        var plan = new Sc3Plan(Math.Clamp(EstimateK(values), 2, trained.Length - 1), genes, trained, [.. dimensions.Order()]);
        Spreads(plan.Training(values), cell => cell.Values.ToArray());
        return plan;
    }

    /// <summary>The eigenvalues of the standardised cells' cross product that are too large for noise.</summary>
    public static int EstimateK(Matrix values)
    {
        var (means, spreads) = Spreads(values, cell => cell.Values.ToArray());
        double genes = Math.Sqrt(values.Rows - 1), cells = Math.Sqrt(values.Columns);
        var bound = (genes + cells) * (genes + cells + Critical * PortableMath.Pow(1 / genes + 1 / cells, 1.0 / 3));
        var (factors, reader) = (Array.ConvertAll(spreads, spread => genes / spread), values.Read(Axis.Columns));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Multiply(double[] vector, double[] product)
        {
            var (weights, mixed) = (Scaled(vector, factors), new double[values.Rows]);
            for (var cell = 0; cell < weights.Length; cell++) reader.Sparse(cell).AddTo(mixed, weights[cell]);
            var shift = values.Rows * DoubleVectors.Dot(weights, means);
            for (var cell = 0; cell < weights.Length; cell++)
                product[cell] = factors[cell] * (reader.Sparse(cell).Dot(mixed) - means[cell] * shift);
        }
        return Lanczos.Solve(values.Columns, Multiply, new(1, Math.Min(MostK, values.Columns), bound, 1e-4, 1e-9 * bound))
            .Values.Count(value => value > bound);
    }

    public static DistanceMatrix Distances(Matrix values, Sc3Distance kind)
    {
        var (sorter, genes) = (new StableSorter(), values.Rows);
        Func<SparseVector, double[]> transform = kind == Sc3Distance.Spearman
            ? cell => SpectrumModel.RanksAboveZero(cell.Values, genes, sorter, new double[cell.Count]).ToArray()
            : cell => cell.Values.ToArray();
        var products = SharedGenes.Products(values, transform);
        if (kind == Sc3Distance.Euclidean)
        {
            var squares = values.EachCell((_, cell) => DoubleVectors.Dot(cell.Values, cell.Values));
            return products.Finish((one, other, product) => Math.Sqrt(Math.Max(0, squares[one] + squares[other] - 2 * product)));
        }
        var (means, spreads) = Spreads(values, transform);
        return products.Finish((one, other, product) =>
            Math.Max(0, 1 - (product - genes * means[one] * means[other]) / (spreads[one] * spreads[other])));
    }

    /// <summary>The leading eigenvectors of the correlations between the distance matrix's columns, a row for each.</summary>
    public static Observations Loadings(DistanceMatrix distances, int count)
    {
        var (size, factors) = (distances.Count, new double[distances.Count]);
        distances.ForEachRow((cell, row) =>
        {
            Rows.Centre(row[..size]);
            factors[cell] = DoubleVectors.Dot(row[..size], row[..size]) is > 0 and var squares ? 1 / Math.Sqrt(squares) : 0;
        });
        var matrix = new PairOperator(distances, distance => distance);
        return new(size, Arrays.Concat(
            Leading(size, count, 1,
                vector => Scaled(matrix.Times(Centred(matrix.Times(Scaled(vector, factors)))), factors)).Vectors));
    }

    /// <summary>The eigenvectors of the normalised Laplacian with the least eigenvalues, the trivial one first.</summary>
    public static Observations Laplacian(DistanceMatrix distances, int count)
    {
        var longest = Math.Max(double.Epsilon, distances.Values.Max());
        var matrix = new PairOperator(distances, distance => PortableMath.Exp(-distance / longest));
        var factors = Array.ConvertAll(matrix.Times([.. Enumerable.Repeat(1.0, distances.Count)]), sum => 1 / Math.Sqrt(sum));
        return new(distances.Count, Arrays.Concat(
            Leading(distances.Count, count, 1, vector => Scaled(matrix.Times(Scaled(vector, factors)), factors)).Vectors));
    }

    /// <summary>k-means on the first vectors; null if they tell fewer than k cells apart.</summary>
    public static Clustering? Divide(Observations vectors, int dimensions, int k, SeededRandom random) => KMeans.Fit(
        vectors.Subset(Arrays.Sequence(dimensions)).Transposed(), k,
        new(Starts: vectors.Features > 2000 ? 10 : 50, Iterations: 100, Spread: true), random) is { } fit
        ? Clustering.Of(Partition.ByFirstAppearance(fit.Labels))
        : null;

    /// <summary>The clusters of all cells.</summary>
    public static int[] Conclude(Matrix values, Sc3Plan plan, IReadOnlyList<Clustering> runs)
    {
        if (runs.Count == 0) throw new UnsuitableDataException($"Fewer than its {plan.K} cells differ.");
        var found = ConsensusClasses.ByRows(runs, plan.K, seed: 0, maxPatterns: int.MaxValue, Linkage.Complete).Classes;
        var labels = PartialLabels.Of(found);
        if (plan.Trained.Length == values.Columns) return labels;
        var all =
            LinearSvm.Classify(plan.Training(values), labels, values.Subset(Axis.Rows, plan.Genes).ToCompressed(Axis.Columns));
        foreach (var (cell, label) in plan.Trained.Zip(labels)) all[cell] = label;
        return all;
    }

    /// <summary>Each cell's mean over all genes, and the root of its squares about that.</summary>
    private static (double[] Means, double[] Spreads) Spreads(Matrix values, Func<SparseVector, double[]> transform)
    {
        var each = values.EachCell((_, cell) =>
        {
            var own = transform(cell);
            if (own is [] || (own.Length == values.Rows && own.Min() == own.Max()))
                throw new UnsuitableDataException(
                    "A cell has the same value for all its genes, and so no correlation. Raise --min-features.");
            var mean = Rows.Sum(own) / values.Rows;
            return (mean,
                Math.Sqrt(own.Sum(value => (value - mean) * (value - mean)) + (values.Rows - own.Length) * mean * mean));
        });
        return (Array.ConvertAll(each, own => own.mean), Array.ConvertAll(each, own => own.Item2));
    }
}
