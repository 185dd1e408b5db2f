using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Members;

/// <summary>How likely a gene of some level is to drop out; a half at the midpoint.</summary>
internal sealed record DropoutCurve(double Slope, double Midpoint)
{
    public double At(double level) => 1 / (1 + PortableMath.Exp(Math.Clamp(Slope * (level - Midpoint), -700, 700)));
}

/// <summary>CIDR's model of the entries that may have dropped out.</summary>
internal static class Dropouts
{
    private const int Places = 1024, MostCells = 2000, LowCount = 3, HighCount = 8, MostIterations = 200;
    private const double Trimmed = 0.1;

    // That of a million per million. A curve that falls to a half only beyond it is flat.
    private const double HighestLevel = 20;

    /// <summary>For each cell, the level below which an entry is a candidate: the dip between its two modes.</summary>
    public static double[] Thresholds(LogExpression cells)
    {
        var genes = GeneMoments.Compute(cells.Values).Detected.Count(detected => detected > 0);
        var many = cells.OfCounts && cells.Libraries.Length > MostCells;
        var reader = cells.Values.Read(Axis.Columns);
        var own = Array.ConvertAll(
            many ? TopGenes.Choose(cells.Libraries, MostCells) : Arrays.Sequence(cells.Libraries.Length),
            cell => Dip(reader.Sparse(cell).Values, genes, cells.Libraries[cell]));
        double[] sorted = [.. own.Order()];
        return many
            ? Array.ConvertAll(cells.Libraries, _ => Quantiles.OfSorted(sorted, 0.5))
            : Array.ConvertAll(
                own, dip => Math.Clamp(dip, Quantiles.OfSorted(sorted, Trimmed), Quantiles.OfSorted(sorted, 1 - Trimmed)));
    }

    /// <summary>
    /// Fits each gene's share of candidates to the mean of its other entries, by Levenberg and Marquardt's method.
    /// </summary>
    public static DropoutCurve Fit(LogExpression cells, double[] thresholds)
    {
        var (sums, counts, reader) = (new double[cells.Values.Rows], new int[cells.Values.Rows], cells.Values.Read(Axis.Columns));
        for (var cell = 0; cell < thresholds.Length; cell++)
        {
            var stored = reader.Sparse(cell);
            for (var i = 0; i < stored.Count; i++)
            {
                if (stored.Values[i] < thresholds[cell]) continue;
                sums[stored.Indices[i]] += stored.Values[i];
                counts[stored.Indices[i]]++;
            }
        }
        (double Level, double Share)[] genes = [.. sums.Zip(counts).Where(gene => gene.Second > 0)
            .Select(gene => (gene.First / gene.Second, 1 - (double)gene.Second / thresholds.Length))];
        var curve = genes.Length > 2 && genes.Any(gene => gene.Share > 0) ? LeastSquares(genes) : null;
        return curve is { Slope: > 0, Midpoint: > 0 and < HighestLevel } ? curve : throw new UnsuitableDataException(
            "Its curve of dropouts cannot be fitted, as they do not fall with a gene's level in these cells.");
    }

    private static DropoutCurve LeastSquares((double Level, double Share)[] genes)
    {
        double Squares(DropoutCurve own) => genes.Sum(gene => gene.Share - own.At(gene.Level) is var gap ? gap * gap : 0);
        var curve = new DropoutCurve(1, Math.Round(Median.InPlace(Array.ConvertAll(genes, gene => gene.Level))));
        double squares = Squares(curve), damping = 1e-3;
        for (var iteration = 0; iteration < MostIterations && damping < 1e12; iteration++)
        {
            double aa = 0, ab = 0, bb = 0, pullA = 0, pullB = 0;
            foreach (var (level, share) in genes)
            {
                var fitted = curve.At(level);
                double a = fitted * (1 - fitted) * (curve.Midpoint - level), b = fitted * (1 - fitted) * curve.Slope;
                (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
                (pullA, pullB) = (pullA + a * (share - fitted), pullB + b * (share - fitted));
            }
            (aa, bb) = (aa * (1 + damping), bb * (1 + damping));
            var determinant = aa * bb - ab * ab;
            if (!(determinant > 0)) break;
            var next = new DropoutCurve(
                curve.Slope + (bb * pullA - ab * pullB) / determinant, curve.Midpoint + (aa * pullB - ab * pullA) / determinant);
            var fall = squares - Squares(next);
            (curve, squares, damping) = fall > 0 ? (next, squares - fall, damping / 10) : (curve, squares, damping * 10);
            if (fall > 0 && fall < 1e-12 * squares) break;
        }
        return curve;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dip(ReadOnlySpan<double> stored, int genes, double library)
    {
        var values = new double[genes];
        stored.CopyTo(values.AsSpan(genes - stored.Length));
        values.AsSpan(genes - stored.Length).Sort();
        var bandwidth = Bandwidths.RuleOfThumb(values, 0.9);

        // Epanechnikov's kernel is a parabola, so running sums of the values and their squares give the density anywhere.
        double[] sums = new double[genes + 1], squares = new double[genes + 1];
        for (var i = 0; i < genes; i++) (sums[i + 1], squares[i + 1]) = (sums[i] + values[i], squares[i] + values[i] * values[i]);
        var reach = bandwidth * Math.Sqrt(5);
        int Below(double level) => Array.BinarySearch(values, level) is var at && at < 0 ? ~at : at;
        double Extreme(double from, double to, int sign)
        {
            double[] places = [.. Enumerable.Range(0, Places).Select(place => from + (to - from) * place / (Places - 1))];
            return places[Rows.Least(Array.ConvertAll(places, x => Below(x - reach) is var low && Below(x + reach) is var high
                ? sign
                    * ((high - low) * (reach * reach - x * x) + 2 * x * (sums[high] - sums[low]) - (squares[high] - squares[low]))
                : 0))];
        }
        var mode = Extreme(LogExpression.Level(HighCount, library), values[^1] + 3 * bandwidth, sign: -1);
        return Extreme(LogExpression.Level(LowCount, library), mode, sign: 1);
    }
}
