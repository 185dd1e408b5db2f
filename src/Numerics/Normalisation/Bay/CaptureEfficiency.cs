using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.QualityControl;

namespace ScClust.Numerics.Normalisation.Bay;

/// <summary>bayNorm's beta: the share of a cell's molecules that were counted.</summary>
internal static class CaptureEfficiency
{
    public const double UsualMean = 0.06, MostZeros = 0.35;

    /// <summary>In proportion to the totals. Values outside (0, 1) take the nearest that is inside.</summary>
    public static double[] FromTotals(double[] totals, double mean = UsualMean)
    {
        var factor = mean / totals.Average();
        double[] betas = Array.ConvertAll(totals, total => factor * total),
            valid = Array.FindAll(betas, beta => beta is > 0 and < 1);
        if (valid is [])
            throw new UnsuitableDataException(
                "No cell gets a capture efficiency between 0 and 1. Give them with --capture COLUMN.");
        var (least, most) = (valid.Min(), valid.Max());
        return Array.ConvertAll(betas, beta => Math.Clamp(beta, least, most));
    }

    /// <summary>The genes that the trimmed estimate sums: mostly detected, and in no cell far above their median.</summary>
    public static int[] SteadyGenes(Matrix counts, double[] totals)
    {
        var (reader, mean) = (counts.Read(Axis.Rows), totals.Average());
        return Array.FindAll(Arrays.Sequence(counts.Rows), gene =>
        {
            double[] logs =
                [.. reader.Dense(gene).ToArray().Zip(totals, (count, total) => PortableMath.Log1P(count * mean / total))];
            return logs.Count(log => log == 0) < MostZeros * logs.Length && logs.Max() < Outliers.Limits(logs, new()).Upper;
        });
    }
}
