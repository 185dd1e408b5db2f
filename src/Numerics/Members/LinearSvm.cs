using System.Runtime.CompilerServices;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Members;

/// <summary>A linear support vector machine of cost 1 on standardised genes, in which each two classes have a vote.</summary>
internal static class LinearSvm
{
    private const double Cost = 1, Tolerance = 1e-3;
    private const int MostStepsPerCell = 1000;

    /// <summary>The class of each query; the lowest on ties. Both matrices are genes by cells.</summary>
    public static int[] Classify(Matrix training, int[] labels, Matrix queries)
    {
        // The intercept is free, so centring the genes would change nothing, and the cells stay sparse.
        var factors = Array.ConvertAll(GeneMoments.Compute(training).VariancesOf(0), own => own > 0 ? 1 / Math.Sqrt(own) : 0);
        var scaled = training.Combine(Axis.Rows, factors, (value, factor) => value * factor).ToCompressed(Axis.Columns);
        var products = SharedGenes.Products(scaled, cell => cell.Values.ToArray());
        var squares = scaled.EachCell((_, cell) => DoubleVectors.Dot(cell.Values, cell.Values));
        var (classes, reader) = (new Grouping(labels.Max() + 1, labels).Members(), scaled.Read(Axis.Columns));
        var votes = Observations.Zeros(classes.Length, queries.Columns);
        for (var first = 0; first < classes.Length; first++)
        {
            for (var second = first + 1; second < classes.Length; second++)
            {
                int[] cells = [.. classes[first], .. classes[second]];
                var (weights, intercept) = Solve(
                    Array.ConvertAll(cells, cell => labels[cell] == first ? 1.0 : -1), one => Array.ConvertAll(
                        cells, other => other == cells[one] ? squares[other] : products[cells[one], other]));
                var normal = new double[factors.Length];
                foreach (var (cell, weight) in cells.Zip(weights)) reader.Sparse(cell).AddTo(normal, weight);
                normal = PairOperator.Scaled(normal, factors);
                foreach (var (query, side) in queries.EachCell((_, cell) => cell.Dot(normal) + intercept).Index())
                    votes.Row(side > 0 ? first : second)[query]++;
            }
        }
        return Rows.LargestByColumn(votes);
    }

    /// <summary>
    /// Each point's signed weight, by sequential minimal optimisation of the pair that breaks the conditions most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static (double[] Weights, double Intercept) Solve(double[] signs, Func<int, double[]> kernelRow)
    {
        var (weights, shortfalls, kernel) = (new double[signs.Length], signs[..], new double[]?[signs.Length]);
        for (var step = 0; ; step++)
        {
            int up = -1, down = -1;
            for (var i = 0; i < signs.Length; i++)
            {
                if (weights[i] < Highest(i) && (up < 0 || shortfalls[i] > shortfalls[up])) up = i;
                if (weights[i] > Highest(i) - Cost && (down < 0 || shortfalls[i] < shortfalls[down])) down = i;
            }
            var gap = shortfalls[up] - shortfalls[down];
            if (gap < Tolerance || step == MostStepsPerCell * signs.Length) return (weights, shortfalls[down] + gap / 2);

            double[] one = kernel[up] ??= kernelRow(up), other = kernel[down] ??= kernelRow(down);
            var room = Math.Min(Highest(up) - weights[up], weights[down] - (Highest(down) - Cost));
            var move = Math.Min(room, gap / Math.Max(1e-12, one[up] + other[down] - 2 * one[down]));
            (weights[up], weights[down]) = (weights[up] + move, weights[down] - move);
            DoubleVectors.AddScaled(shortfalls, -move, one);
            DoubleVectors.AddScaled(shortfalls, move, other);
        }

        double Highest(int point) => signs[point] > 0 ? Cost : 0;
    }
}
