using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;

namespace ScClust.Numerics.Clusterers;

/// <summary>
/// The centres, a row of memberships per cluster, and the mean over cells of Σ membership^m × squared distance.
/// </summary>
internal sealed record FuzzyResult(Observations Centres, Observations Memberships, double Objective)
{
    public int[] Labels() => Rows.LargestByColumn(Memberships);
}

/// <summary>Bezdek's fuzzy c-means.</summary>
internal static class FuzzyCMeans
{
    /// <summary>The fuzzifier of Schwämmle and Jensen (2010) for data of this shape.</summary>
    public static double Fuzzifier(int cells, int features) =>
        1 + (1418.0 / cells + 22.05) / ((double)features * features)
        + (12.33 / cells + 0.243) * PortableMath.Pow(features, -0.0406 * PortableMath.Log(cells) - 0.1134);

    /// <summary>Iterates from the given centres until the objective changes by less than a relative tolerance.</summary>
    public static FuzzyResult From(
        Observations cells, Observations start, double fuzzifier, int iterations = 100, double tolerance = 1.5e-8)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(fuzzifier, 1);
        var (panels, features, centres) = (new RowPanels(cells), cells.Transposed(), start with { Values = [.. start.Values] });
        var squares = Observations.Zeros(start.Count, panels.PaddedCount);
        var memberships = Observations.Zeros(start.Count, cells.Count);
        var weights = Observations.Zeros(start.Count, cells.Count);
        for (var (iteration, previous) = (0, double.PositiveInfinity); ; iteration++)
        {
            for (var cluster = 0; cluster < centres.Count; cluster++)
                panels.Measure<SquaredGaps>(centres[cluster], squares.Row(cluster));
            var objective = Share(squares, fuzzifier, memberships, weights) / cells.Count;
            if (iteration == iterations || Math.Abs(previous - objective) <= tolerance * objective)
                return new(centres, memberships, objective);
            previous = objective;
            for (var cluster = 0; cluster < centres.Count; cluster++)
            {
                if (Rows.Sum(weights[cluster]) is not (> 0 and var total)) continue;
                var centre = centres.Row(cluster);
                for (var i = 0; i < centre.Length; i++) centre[i] = DoubleVectors.Dot(weights[cluster], features[i]);
                TensorPrimitives.Divide(centre, total, centre);
            }
        }
    }

    /// <summary>Sets the memberships and their m-th powers, and returns the summed objective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Share(Observations squares, double fuzzifier, Observations memberships, Observations weights)
    {
        var (clusters, cells, objective) = (squares.Count, memberships.Features, 0.0);
        double[] ratios = new double[clusters], shares = new double[clusters];
        for (var cell = 0; cell < cells; cell++)
        {
            // Ratios to the nearest centre cannot overflow, however close to 1 the fuzzifier is.
            double least = double.PositiveInfinity, total = 0;
            for (var c = 0; c < clusters; c++) least = Math.Min(least, ratios[c] = squares[c][cell]);
            for (var c = 0; c < clusters; c++)
            {
                ratios[c] = ratios[c] == least ? 1 : least / ratios[c];
                total += shares[c] = ratios[c] == 1 ? 1 : PortableMath.Pow(ratios[c], 1 / (fuzzifier - 1));
            }
            // share^m is share × ratio, which spares a power for each cluster.
            var scale = PortableMath.Pow(total, -fuzzifier);
            for (var c = 0; c < clusters; c++)
            {
                memberships.Values[c * cells + cell] = shares[c] / total;
                weights.Values[c * cells + cell] = shares[c] * ratios[c] * scale;
            }
            objective += least * total * scale;
        }
        return objective;
    }
}
