using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Matrices.Views;

namespace ScClust.Numerics.Normalisation;

/// <summary>
/// The totals of genes or of cells, and how many zeros each has among the other kind. A gene without counts is in neither.
/// </summary>
internal sealed record ZeroCounts(double[] Totals, int[] Zeros);

/// <summary>
/// The Poisson model of PoissonUMIs: a count is expected to be gene total × cell total / grand total, and stands for
/// <paramref name="Alpha"/> molecules.
/// </summary>
internal sealed record PoissonUmi(double Alpha, double[] GeneTotals)
{
    private const double Slack = 1e-9;

    /// <summary>The alpha that best explains the zeros of genes alone, at equal depth.</summary>
    public static double FirstGuess(ZeroCounts genes, int cells) => Minimise(
        alpha => genes.Totals.Zip(genes.Zeros,
            (total, zeros) => Square((double)zeros / cells - PortableMath.Exp(-alpha * total / cells))).Sum(), 1);

    /// <summary>The alpha that best explains the zeros of genes and of cells.</summary>
    public static double FitAlpha(ZeroCounts genes, ZeroCounts cells) =>
        Minimise(alpha => Misfit(alpha, genes, cells), FirstGuess(genes, cells.Totals.Length));

    public static double Misfit(double alpha, ZeroCounts genes, ZeroCounts cells)
    {
        var (ofGenes, ofCells) = ExpectedZeros(alpha, genes, cells);
        return -(MeanScore(genes, ofGenes, cells.Totals.Length) + MeanScore(cells, ofCells, genes.Totals.Length));
    }

    /// <summary>The mean and variance of each number of zeros. Equal totals are taken together.</summary>
    public static ((double Mean, double Variance)[] Genes, (double Mean, double Variance)[] Cells) ExpectedZeros(
        double alpha, ZeroCounts genes, ZeroCounts cells)
    {
        KeyValuePair<double, int>[] rows = [.. genes.Totals.CountBy(total => total).OrderBy(same => same.Key)];
        KeyValuePair<double, int>[] columns = [.. cells.Totals.CountBy(total => total).OrderBy(same => same.Key)];
        var (ofRows, ofColumns) =
            (new (double Mean, double Variance)[rows.Length], new (double Mean, double Variance)[columns.Length]);
        var rate = alpha / genes.Totals.Sum();
        foreach (var (row, (total, times)) in rows.Index())
        {
            for (var column = 0; column < columns.Length; column++)
            {
                double zero = PortableMath.Exp(-rate * total * columns[column].Key), variance = zero * (1 - zero);
                if (zero == 0) break;
                ofRows[row] =
                    (ofRows[row].Mean + columns[column].Value * zero, ofRows[row].Variance + columns[column].Value * variance);
                ofColumns[column] = (ofColumns[column].Mean + times * zero, ofColumns[column].Variance + times * variance);
            }
        }
        return (Spread(genes, rows, ofRows), Spread(cells, columns, ofColumns));

        static T[] Spread<T>(ZeroCounts items, KeyValuePair<double, int>[] distinct, T[] values)
        {
            var keys = Array.ConvertAll(distinct, same => same.Key);
            return Array.ConvertAll(items.Totals, total => values[Array.BinarySearch(keys, total)]);
        }
    }

    /// <summary>A dense view of each value's deviations from its mean.</summary>
    public Matrix Residuals(Matrix counts, double[] cellTotals, double clip = double.PositiveInfinity) =>
        View(counts, cellTotals, (molecules, mean) => Math.Clamp((molecules - mean) / Math.Sqrt(mean), -clip, clip));

    /// <summary>A dense view of the chance of a value nearer to its mean, so that surprising values weigh most.</summary>
    public Matrix Weights(Matrix counts, double[] cellTotals) => View(counts, cellTotals, (molecules, mean) =>
    {
        var away = Math.Abs(molecules - mean);
        double first = Math.Max(0, Math.Floor(mean - away + Slack) + 1), last = Math.Ceiling(mean + away - Slack) - 1;
        if (first > last) return 0;

        // Outwards from the likeliest value, for as long as the terms count.
        var mode = Math.Clamp(Math.Floor(mean), first, last);
        double peak = PortableMath.Exp(mode * PortableMath.Log(mean) - mean - Polygamma.LogGamma(mode + 1)), sum = peak;
        for (double k = mode + 1, term = peak; k <= last && term > 1e-17; k++) sum += term *= mean / k;
        for (double k = mode, term = peak; k > first && term > 1e-17; k--) sum += term *= k / mean;
        return Math.Min(1, sum);
    });

    private MappedView View(Matrix counts, double[] cellTotals, Func<double, double, double> value)
    {
        var rate = Alpha / GeneTotals.Sum();
        return MappedView.Of(counts, keepsZeros: false, (gene, cell, count) =>
            rate * GeneTotals[gene] * cellTotals[cell] is > 0 and var mean ? value(Alpha * count, mean) : 0);
    }

    private static double MeanScore(ZeroCounts items, (double Mean, double Variance)[] expected, int others) => items.Zeros
        .Zip(expected, (zeros, model) => Math.Max(model.Variance, zeros * (1 - (double)zeros / others)) is > 0 and var variance
            ? -0.5 * PortableMath.Log(Math.Tau * variance) - Square(zeros - model.Mean) / (2 * variance)
            : zeros == model.Mean ? 1 : double.NaN)
        .Where(score => !double.IsNaN(score)).Average();

    /// <summary>Walks downhill from the start until the minimum is bracketed, then narrows by golden sections.</summary>
    private static double Minimise(Func<double, double> function, double start)
    {
        const double Stride = 1.25, Section = 0.3819660112501051;
        double best = start, least = function(start);
        foreach (var step in new[] { Stride, 1 / Stride })
            while (best * step is > 1e-8 and < 1e8 && function(best * step) is var next && next < least)
                (best, least) = (best * step, next);
        for (double low = best / Stride, high = best * Stride; high - low > 1e-7 * best;)
        {
            var trial = high - best > best - low ? best + Section * (high - best) : best - Section * (best - low);
            var value = function(trial);
            var worse = value < least ? best : trial;
            if (value < least) (best, least) = (trial, value);
            (low, high) = worse < best ? (worse, high) : (low, worse);
        }
        return best;
    }

    private static double Square(double value) => value * value;
}
