using MathNet.Numerics.RootFinding;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation.Bay;

/// <summary>
/// Maximises each gene's marginal likelihood in its size. What the zeros add is one smooth function of mean / size for all genes,
/// which is tabulated as it is needed, so a gene costs only its non-zeros.
/// </summary>
internal sealed class SizeLikelihood(double[] betas)
{
    // Cubic interpolation at this spacing of logarithms is good to about 1e-10.
    private const double Spacing = 0.02;

    private readonly KeyValuePair<double, int>[] _distinct = [.. betas.CountBy(beta => beta)];
    private readonly Dictionary<int, double> _table = [];

    /// <summary>The likeliest size of each row, or exactly a bound. A gene without counts keeps its size.</summary>
    /// <param name="counts">Some genes by all cells of one condition.</param>
    /// <param name="priors">Of all genes, by moments.</param>
    /// <param name="genes">The gene of each row.</param>
    public double[] Maximise(Matrix counts, BayPriors priors, int[] genes)
    {
        var ((lower, upper), reader) = (priors.SizeBounds(), counts.Read(Axis.Rows));
        return [.. genes.Select((gene, row) =>
        {
            var entries = reader.Sparse(row);
            double[] values = entries.Values.ToArray(),
                means = Array.ConvertAll(entries.Indices.ToArray(), cell => priors.Means[gene] * betas[cell]);
            var distinct = values.CountBy(value => value).ToArray();
            double Slope(double size)
            {
                double sum = OfZeros(priors.Means[gene] / size), digamma = Polygamma.Digamma(size);
                foreach (var (count, cells) in distinct) sum += cells * (Polygamma.Digamma(count + size) - digamma);
                for (var i = 0; i < values.Length; i++) sum -= values[i] / (size + means[i]);
                return sum;
            }
            return priors.Means[gene] == 0 ? priors.Sizes[gene] : Slope(upper) >= 0 ? upper
                : Slope(lower) <= 0 ? lower : Root(Slope, lower, upper);
        })];
    }

    private static double Root(Func<double, double> slope, double lower, double upper)
    {
        // The slope falls as 1 / size², and this product is nearer to a line in the logarithm.
        Brent.TryFindRoot(
            log => PortableMath.Exp(log) is var size ? size * slope(size) : 0, PortableMath.Log(lower), PortableMath.Log(upper),
            1e-10, 200, out var root);
        return Math.Clamp(PortableMath.Exp(root), lower, upper);
    }

    /// <summary>The sum over all cells of z / (1 + z) - ln(1 + z), for z = ratio × beta.</summary>
    private double OfZeros(double ratio)
    {
        var position = PortableMath.Log(ratio) / Spacing;
        var (at, t) = ((int)Math.Floor(position), position - Math.Floor(position));
        return -PortableMath.Exp(
            t * (t - 1) * ((t + 1) * Tabulated(at + 2) - (t - 2) * Tabulated(at - 1)) / 6
            + (t + 1) * (t - 2) * ((t - 1) * Tabulated(at) - t * Tabulated(at + 1)) / 2);
    }

    private double Tabulated(int at)
    {
        if (_table.TryGetValue(at, out var known)) return known;
        double ratio = PortableMath.Exp(at * Spacing), sum = 0;
        foreach (var (beta, cells) in _distinct)
        {
            var z = ratio * beta;
            sum += cells * (z < 1e-4 ? z * z * (0.5 - z * (2.0 / 3 - 0.75 * z)) : PortableMath.Log1P(z) - z / (1 + z));
        }
        return _table[at] = PortableMath.Log(sum);
    }
}
