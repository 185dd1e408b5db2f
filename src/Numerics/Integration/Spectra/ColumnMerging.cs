using ScClust.Numerics.Distances;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Trees;

namespace ScClust.Numerics.Integration.Spectra;

internal enum ColumnDistance
{
    Pearson = 0,
    Euclidean = 1,
}

/// <param name="Height">Columns are merged up to this share of the tree's height.</param>
/// <param name="Distance">Between two columns, over all cells.</param>
/// <param name="Linkage">Of the tree.</param>
internal sealed record MergeOptions(
    double Height = 0.1, ColumnDistance Distance = ColumnDistance.Pearson, Linkage Linkage = Linkage.Complete);

/// <summary>The sums of a spectrum's columns and of their products, which add up over cells.</summary>
internal sealed record ColumnMerging(long Cells, double[] Sums, double[] Products)
{
    public static ColumnMerging Of(Observations spectra)
    {
        var columns = spectra.Transposed();
        return new(spectra.Count, [.. Enumerable.Range(0, spectra.Features).Select(column => Rows.Sum(columns[column]))],
            DenseProduct.Of(columns, spectra).Values);
    }

    /// <summary>Each group's columns replaced by their mean.</summary>
    public static Observations Average(Observations spectra, int[] groups)
    {
        var sizes = new Partitions.Grouping(groups.Max() + 1, groups).Sizes();
        var merged = Observations.Zeros(spectra.Count, sizes.Length);
        for (var cell = 0; cell < spectra.Count; cell++)
            for (var column = 0; column < groups.Length; column++)
                merged.Row(cell)[groups[column]] += spectra[cell][column] / sizes[groups[column]];
        return merged;
    }

    public ColumnMerging Plus(ColumnMerging other) =>
        new(Cells + other.Cells, [.. Sums.Zip(other.Sums, (x, y) => x + y)], [.. Products.Zip(other.Products, (x, y) => x + y)]);

    /// <summary>Each column's group, numbered by first column.</summary>
    public int[] Groups(MergeOptions options)
    {
        double Product(int a, int b) => Products[a * Sums.Length + b];
        double Covariance(int a, int b) => Product(a, b) - Sums[a] * Sums[b] / Cells;
        var tree = Agglomeration.Consume(
            DistanceMatrix.From(Sums.Length, (a, b) => options.Distance == ColumnDistance.Euclidean
                ? Math.Sqrt(Math.Max(0, Product(a, a) + Product(b, b) - 2 * Product(a, b)))
                : Covariance(a, a) * Covariance(b, b) is > 0 and var both
                    ? Math.Max(0, 1 - Covariance(a, b) / Math.Sqrt(both)) : 1),
            options.Linkage);
        return tree.Cut(tree.GroupsAt(options.Height * tree.Heights.DefaultIfEmpty().Max())).Labels;
    }
}
