using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Differential;

/// <summary>
/// The negative-binomial model of one gene at a time, in which a cell's mean is its library times its group's rate. Rates are
/// natural logarithms. What zeros add to the likelihood is a smooth function of the library alone, so it is summed over a few
/// weighted libraries that stand for all of a group's cells, and the time follows the counts that are not zero.
/// </summary>
internal sealed class CountModel
{
    private const int MostSteps = 100;
    private const double LargestStep = 2, Settled = 1e-6;
    private readonly double[] _libraries, _depths;
    private readonly int[] _groups;
    private readonly (double Library, double Weight)[][] _standIns;
    private readonly List<(double Library, double Count)>[] _counts;
    private readonly double[] _totals;
    private readonly Dictionary<double, int> _frequencies = [];

    public CountModel(double[] libraries, Partition groups)
    {
        var members = Array.ConvertAll(Grouping.Of(groups).Members(), own => Arrays.Gather<double>(libraries, own));
        (_libraries, _groups, Sizes, _totals) = (libraries, groups.Labels, groups.Sizes(), new double[groups.Clusters]);
        (_depths, _standIns) = (Array.ConvertAll(members, own => own.Sum(size => size)), Array.ConvertAll(members, StandIns));
        _counts = Array.ConvertAll(members, _ => new List<(double, double)>());
    }

    public int[] Sizes { get; }

    /// <summary>The gene's count in each group.</summary>
    public IReadOnlyList<double> Totals => _totals;

    /// <summary>The summed libraries of each group.</summary>
    public IReadOnlyList<double> Depths => _depths;

    /// <summary>Turns to another gene, and returns the rates of a Poisson model; minus infinity for a group of zeros.</summary>
    public double[] Load(SparseVector gene)
    {
        foreach (var own in _counts) own.Clear();
        Array.Clear(_totals);
        _frequencies.Clear();
        for (var i = 0; i < gene.Count; i++)
        {
            var (cell, count) = (gene.Indices[i], gene.Values[i]);
            if (count == 0) continue;
            _counts[_groups[cell]].Add((_libraries[cell], count));
            _totals[_groups[cell]] += count;
            _frequencies[count] = _frequencies.GetValueOrDefault(count) + 1;
        }
        return [.. _totals.Select((total, group) => PortableMath.Log(total / _depths[group]))];
    }

    /// <summary>Moves the rates to the maximum of the likelihood, which is concave in them.</summary>
    public void Fit(double[] rates, double dispersion)
    {
        for (var group = 0; group < rates.Length; group++)
        {
            for (var step = 0; step < MostSteps && _totals[group] > 0; step++)
            {
                var (slope, curvature, _) = Derivatives(group, rates[group], dispersion);
                // A shrinking limit ends any leaping to and fro.
                var limit = LargestStep / (1 + step / 4.0);
                rates[group] += Math.Clamp(slope / curvature, -limit, limit);
                if (Math.Abs(slope) < Settled * curvature) break;
            }
        }
    }

    /// <summary>The Cox-Reid adjusted log-likelihood of a dispersion at its fitted rates, up to a constant.</summary>
    public double Adjusted(double[] rates, double dispersion)
    {
        var (size, logDispersion) = (1 / dispersion, PortableMath.Log(dispersion));
        double sum = 0, gamma = SpecialFunctions.GammaLn(size);
        foreach (var (count, cells) in _frequencies)
            sum += cells * (SpecialFunctions.GammaLn(count + size) - gamma + count * logDispersion);
        for (var group = 0; group < rates.Length; group++)
            if (_totals[group] > 0)
                sum += Likelihood(group, rates[group], dispersion)
                    - PortableMath.Log(Derivatives(group, rates[group], dispersion).Information) / 2;
        return sum;
    }

    public double Deviance(double[] rates, double dispersion)
    {
        double sum = 0;
        for (var group = 0; group < rates.Length; group++)
        {
            foreach (var (library, count) in _counts[group])
                sum += count * PortableMath.Log(count / library)
                    - (count + 1 / dispersion) * PortableMath.Log1P(dispersion * count);
            sum -= Likelihood(group, rates[group], dispersion);
        }
        return Math.Max(0, 2 * sum);
    }

    /// <summary>Twice the log-likelihood that is lost by holding a contrast of the fitted rates at 0.</summary>
    public double LikelihoodRatio(double[] fitted, (int Group, double Weight)[] terms, double dispersion)
    {
        var total = terms.Sum(term => _totals[term.Group]);
        if (total == 0) return 0;
        double Sum(double[] own) => terms.Select((term, at) => Likelihood(term.Group, own[at], dispersion)).Sum(value => value);

        // Newton's method within the constraint, from equal rates, which meet it.
        var rates = Array.ConvertAll(terms, _ => PortableMath.Log(total / terms.Sum(term => _depths[term.Group])));
        var likelihood = Sum(rates);
        for (var (step, gain) = (0, 1.0); step < MostSteps && gain > Settled; step++)
        {
            var parts = terms.Select((term, at) => (term.Weight, At: Derivatives(term.Group, rates[at], dispersion))).ToArray();
            var price = parts.Sum(part => part.Weight * part.At.Slope / part.At.Curvature)
                / parts.Sum(part => part.Weight * part.Weight / part.At.Curvature);
            var moves = Array.ConvertAll(parts, part => (part.At.Slope - price * part.Weight) / part.At.Curvature);
            gain = 0;
            for (var share = Math.Min(1, 2 * LargestStep / moves.Max(Math.Abs)); gain == 0 && share > 1e-9; share /= 4)
            {
                double[] tried = [.. rates.Zip(moves, (rate, move) => rate + share * move)];
                var reached = Sum(tried);
                if (reached > likelihood) (gain, likelihood, rates) = (reached - likelihood, reached, tried);
                else if (reached > likelihood - Settled) break;
            }
        }
        return Math.Max(0, 2 * (Sum(Array.ConvertAll(terms, term => fitted[term.Group])) - likelihood));
    }

    /// <summary>The terms of a group's log-likelihood that depend on its rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Likelihood(int group, double rate, double dispersion)
    {
        if (double.IsNegativeInfinity(rate)) return 0;
        double scale = dispersion * PortableMath.Exp(rate), ofAll = 0, ofCounts = 0;
        foreach (var (library, weight) in _standIns[group]) ofAll += weight * PortableMath.Log1P(scale * library);
        foreach (var (library, count) in _counts[group]) ofCounts += count * PortableMath.Log1P(scale * library);
        return _totals[group] * rate - ofCounts - ofAll / dispersion;
    }

    /// <summary>The first derivative in the rate, minus the second, and Fisher's information.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Slope, double Curvature, double Information) Derivatives(int group, double rate, double dispersion)
    {
        double scale = dispersion * PortableMath.Exp(rate), information = 0, curvature = 0, slope = 0;
        foreach (var (library, weight) in _standIns[group])
        {
            double rest = 1 / (1 + scale * library), share = weight * scale * library * rest;
            (information, curvature) = (information + share, curvature + share * rest);
        }
        (information, curvature) = (information / dispersion, curvature / dispersion);
        foreach (var (library, count) in _counts[group])
        {
            var rest = 1 / (1 + scale * library);
            (slope, curvature) = (slope + count * rest, curvature + count * scale * library * rest * rest);
        }
        return (slope - information, Math.Max(curvature, 1e-30), information);
    }

    /// <summary>
    /// Chebyshev points in the log library, weighted so that sums of polynomials over the cells come out exactly.
    /// </summary>
    private static (double Library, double Weight)[] StandIns(double[] libraries)
    {
        var logs = Array.ConvertAll(libraries, PortableMath.Log);
        double centre = (logs.Max() + logs.Min()) / 2, radius = logs.Max() - centre;
        var count = 8 + (int)(6 * radius);
        if (libraries.Distinct().Count() <= count)
            return [.. libraries.CountBy(size => size).Select(same => (same.Key, (double)same.Value))];
        double[] points = [.. Enumerable.Range(0, count).Select(at => centre + radius * double.CosPi((at + 0.5) / count))];
        return Array.ConvertAll(points, point => (PortableMath.Exp(point), logs.Sum(log =>
            points.Aggregate(1.0, (basis, other) => other == point ? basis : basis * (log - other) / (point - other)))));
    }
}
