using System.Runtime.CompilerServices;
using ScClust.Numerics.Algebra;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Members;

/// <summary>CIDR (Lin, Troup and Ho 2017): Ward's tree on the principal coordinates of distances that impute dropouts.</summary>
internal static class Cidr
{
    // Up to here all eigenvalues are found. The rule for components ends long before the last of the leading ones.
    private const int MostSolvedWhole = 500, LeadingValues = 60, UsualComponents = 4;
    private const double LeastEigenvalue = 1.5e-8;

    public static (Partition Clusters, int Components) Cluster(LogExpression cells, bool smooth)
    {
        var thresholds = Dropouts.Thresholds(cells);
        var (values, axes) = Coordinates(Dissimilarities(cells.Values, thresholds, Dropouts.Fit(cells, thresholds), smooth));
        if (values is []) throw new UnsuitableDataException("No two cells differ once dropouts are imputed.");
        var components =
            Math.Min(values.Length, Components(values, thresholds.Length > MostSolvedWhole ? thresholds.Length / 2 : null));
        var points = axes.Subset(Arrays.Sequence(components)).Transposed();
        var tree = Agglomeration.Consume(CoordinateDistances.Euclidean(points), Linkage.WardD2);
        return (tree.Cut(Clusters(CalinskiHarabasz(tree, Math.Min(3 * components + 3, points.Count - 1)))), components);
    }

    /// <summary>
    /// Euclidean distances in which a candidate takes the other cell's value, unless that is too high to drop out.
    /// </summary>
    public static DistanceMatrix Dissimilarities(Matrix values, double[] thresholds, DropoutCurve curve, bool smooth)
    {
        Entry[] Entries(int cell, SparseVector stored) => Array.ConvertAll(stored.Values.ToArray(), level =>
        {
            var solid = level >= thresholds[cell] ? 1 : 0;
            var trust = smooth ? solid * (1 - curve.At(level)) : level > curve.Midpoint ? 1 : 0;
            return new Entry(level, solid, trust * trust, trust * trust * level * level);
        });
        var alone = values.EachCell((cell, stored) => Entries(cell, stored).Sum(entry => entry.Alone));
        return SharedGenes.Sums(values, Entries).Finish(
            (one, other, sum) => Math.Sqrt(Math.Max(0, alone[one] + alone[other] + sum)));
    }

    /// <summary>The positive eigenvalues, largest first, and the coordinates along each as a row.</summary>
    public static (double[] Values, Observations Axes) Coordinates(DistanceMatrix distances)
    {
        var size = distances.Count;
        var (values, vectors) = size <= MostSolvedWhole ? AllEigenpairs(distances) : LeadingEigenpairs(distances);
        values = [.. values.TakeWhile(value => value > Math.Max(LeastEigenvalue, 1e-12 * values[0]))];
        return (values,
            new(size, [.. values.SelectMany((value, axis) => vectors[axis].Select(entry => entry * Math.Sqrt(value)))]));
    }

    /// <summary>The components before the first long run of eigenvalues that lie close together.</summary>
    /// <param name="values">Falling.</param>
    /// <param name="positive">If only the leading values are given, about how many there are down to zero.</param>
    public static int Components(double[] values, int? positive = null)
    {
        var kept = 9 * (positive ?? values.Length) / 10;
        double[] gaps = [.. values.Take(kept).Skip(1).Select((value, at) => values[at] - value)];
        if (gaps.Length < 3) return UsualComponents;
        var spread = 100 * (positive is null ? gaps.Average() : values[0] / (kept - 1)) / gaps.OrderDescending()
            .Take(3).Average();
        if (spread > 15) return UsualComponents;
        var limit = gaps.Max() / (spread > 10 ? 5 : 10);
        for (int next = 1, start = 0; next <= gaps.Length; next++)
        {
            if (gaps[next - 1] >= limit) start = next;
            else if (next - start >= (next >= 10 ? 3 : 7)) return start > 1 ? start : UsualComponents;
        }
        return UsualComponents;
    }

    /// <summary>
    /// The index at 2, 3, ... clusters. A merge in Ward's tree adds half its squared height to the squares within.
    /// </summary>
    public static double[] CalinskiHarabasz(Dendrogram tree, int most)
    {
        var added = Array.ConvertAll(tree.Heights, height => height * height / 2);
        return [.. Enumerable.Range(2, most - 1).Select(k =>
            Rows.Sum(added.AsSpan(^(k - 1))) / (k - 1) / (Rows.Sum(added.AsSpan(..^(k - 1))) / (tree.Leaves - k)))];
    }

    /// <summary>
    /// Where the index bends down most, or at a later bend that is at least a third as sharp. It never gives 2.
    /// </summary>
    public static int Clusters(double[] index)
    {
        double[] bends = [.. index.Skip(2).Select((after, at) => index[at] + after - 2 * index[at + 1])];
        var first = Rows.Least(bends);
        var second = first + 1 + Rows.Least(bends.AsSpan(first + 1));
        return 3 + (second < bends.Length && 3 * bends[second] < bends[first] ? second : first);
    }

    private static (double[], double[][]) AllEigenpairs(DistanceMatrix distances)
    {
        var size = distances.Count;
        var matrix = new Observations(size, [.. Enumerable.Range(0, size * size)
            .Select(at => distances[at / size, at % size] is var distance ? -distance * distance / 2 : 0)]);
        for (var side = 0; side < 2; side++, matrix = matrix.Transposed())
            for (var row = 0; row < size; row++) Rows.Centre(matrix.Row(row));
        var (values, vectors) = SymmetricEigen.Of(matrix);
        return ([.. Enumerable.Reverse(values)], [.. vectors.Values.Chunk(size).Reverse()]);
    }

    private static (double[], double[][]) LeadingEigenpairs(DistanceMatrix distances)
    {
        var (matrix, longest) = (new PairOperator(distances, distance => -distance * distance / 2), distances.Values.Max());
        return PairOperator.Leading(distances.Count, LeadingValues, longest * longest,
            vector => PairOperator.Centred(matrix.Times(PairOperator.Centred(vector))));
    }

    /// <param name="Level">The log value.</param>
    /// <param name="Solid">1 unless it is a candidate.</param>
    /// <param name="Trust">The share of a squared difference from a candidate that counts.</param>
    /// <param name="Alone">What it adds beside a zero, which a pair that shares the gene must take back.</param>
    private readonly record struct Entry(double Level, double Solid, double Trust, double Alone) : IGeneEntry<Entry>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double With(in Entry other) =>
            (Level - other.Level) * (Level - other.Level) * double.MaxNative(
                Solid * other.Solid, double.MaxNative(Trust, other.Trust))
            - Alone - other.Alone;
    }
}
