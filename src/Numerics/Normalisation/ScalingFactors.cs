using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation;

/// <summary>Settings of the trimmed mean of M values; the defaults are edgeR's.</summary>
/// <param name="LogRatioTrim">The share of genes left out at either end of the log ratios.</param>
/// <param name="SumTrim">The same for their mean log abundance.</param>
/// <param name="Weighted">Whether each log ratio counts by its precision.</param>
public sealed record TmmOptions(double LogRatioTrim = 0.3, double SumTrim = 0.05, bool Weighted = true);

/// <summary>
/// The size factors of edgeR's calcNormFactors: its factors times the cells' totals, not yet centred. Each function takes one
/// chunk, whose rows are the genes to judge by, without those that are zero in all chunks.
/// </summary>
public static class ScalingFactors
{
    /// <summary>Each cell's quantile of its counts, zeros included. It is 0 in a sparse cell.</summary>
    public static double[] Quantile(Matrix counts, double share = 0.75) => EachCell(counts, cell =>
    {
        double[] sorted = [.. cell.Values];
        Array.Sort(sorted);
        var position = (counts.Rows - 1) * share;
        double At(int rank) =>
            rank - (counts.Rows - sorted.Length) is >= 0 and var stored ? sorted[Math.Min(stored, sorted.Length - 1)] : 0;
        return At((int)position) + (position - (int)position) * (At((int)position + 1) - At((int)position));
    });

    /// <summary>The median ratio to the geometric means (Anders and Huber 2010).</summary>
    /// <param name="counts">Only the genes that every cell of every chunk detects.</param>
    /// <param name="meanLogs">Their mean natural logarithms.</param>
    public static double[] RelativeLogExpression(Matrix counts, double[] meanLogs)
    {
        var means = Array.ConvertAll(meanLogs, PortableMath.Exp);
        return EachCell(counts,
            cell => Median.InPlace([.. cell.Values.ToArray().Zip(cell.Indices.ToArray(), (count, gene) => count / means[gene])]));
    }

    /// <summary>
    /// The cell whose upper quartile is the most ordinary share of its total; if most are 0, the broadest cell.
    /// </summary>
    /// <param name="quartiles">From <see cref="Quantile"/>, of all cells.</param>
    /// <param name="totals">Over the same genes.</param>
    /// <param name="roots">Each cell's sum of the roots of those counts.</param>
    public static int ReferenceCell(double[] quartiles, double[] totals, double[] roots)
    {
        double[] shares = [.. quartiles.Zip(totals, (quartile, total) => quartile / total)];
        var mean = shares.Average();
        return Rows.Least(Median.InPlace([.. shares]) < 1e-20
            ? Array.ConvertAll(roots, sum => -sum)
            : Array.ConvertAll(shares, share => Math.Abs(share - mean)));
    }

    /// <summary>The trimmed mean of M values (Robinson and Oshlack 2010), against the counts of a reference cell.</summary>
    public static double[] TrimmedMean(Matrix counts, double[] reference, TmmOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(reference.Length, counts.Rows);
        if (options is not { LogRatioTrim: >= 0 and < 0.5, SumTrim: >= 0 and < 0.5 })
            throw new ArgumentException("Each trim must be at least 0 and below 0.5.", nameof(options));
        var (referenceTotal, sorter) = (Rows.Sum(reference), new StableSorter());
        double[] ratios = new double[counts.Rows], levels = new double[counts.Rows], weights = new double[counts.Rows];
        double[] byRatio = new double[counts.Rows], byLevel = new double[counts.Rows];
        return EachCell(counts, cell =>
        {
            var (total, shared) = (Rows.Sum(cell.Values), 0);
            for (var i = 0; i < cell.Count; i++)
            {
                double own = cell.Values[i], other = reference[cell.Indices[i]], a = own / total, b = other / referenceTotal;
                if (own == 0 || other == 0) continue;
                (ratios[shared], levels[shared]) = (Log2(a / b), (Log2(a) + Log2(b)) / 2);
                weights[shared++] = options.Weighted
                    ? 1 / ((total - own) / total / own + (referenceTotal - other) / referenceTotal / other)
                    : 1;
            }
            sorter.MeanRanks(ratios.AsSpan(0, shared), byRatio);
            sorter.MeanRanks(levels.AsSpan(0, shared), byLevel);
            bool Inside(double rank, double trim) =>
                rank >= Math.Floor(shared * trim) + 1 && rank <= shared - Math.Floor(shared * trim);
            double sum = 0, weight = 0;
            for (var i = 0; i < shared; i++)
                if (Inside(byRatio[i], options.LogRatioTrim) && Inside(byLevel[i], options.SumTrim))
                    (sum, weight) = (sum + weights[i] * ratios[i], weight + weights[i]);
            return total * (double.IsFinite(sum / weight) ? PortableMath.Exp(sum / weight * PortableMath.Ln2) : 1);
        });
    }

    internal static double[] EachCell(Matrix counts, Func<SparseVector, double> measure)
    {
        var (results, reader) = (new double[counts.Columns], counts.Read(Axis.Columns, order: Arrays.Sequence(counts.Columns)));
        for (var cell = 0; cell < results.Length; cell++) results[cell] = measure(reader.Sparse(cell));
        return results;
    }

    private static double Log2(double value) => PortableMath.Log(value) / PortableMath.Ln2;
}
