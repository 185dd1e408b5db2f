using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Partitions;

namespace ScClust.Numerics.Differential;

/// <summary>
/// Likelihood-ratio tests in negative-binomial models, with Cox-Reid dispersions that are shrunk towards a trend with
/// abundance (McCarthy, Chen and Smyth 2012; Chen, Lun and Smyth 2014).
/// </summary>
internal static class EdgeR
{
    // Likelihoods are taken at dispersions of 0.1 times the powers of 2 from -10 to 10, in genes with at least 5 counts.
    private const int GridPoints = 21, LeastTotal = 5, TrendAnchors = 200;
    private const double PriorCount = 0.125;

    public static ContrastTest[] Test(GeneRows counts, Partition groups, Contrast[] contrasts)
    {
        var model = new CountModel(counts.Totals(), groups);
        var (dispersions, terms) = (Dispersions(counts, model), Array.ConvertAll(contrasts, contrast => contrast.Terms()));
        var tests = Array.ConvertAll(terms, _ => new ContrastTest(new double[counts.Genes], [], new double[counts.Genes]));
        // A small count for each cell, in proportion to its library, keeps the fold change of a silent group finite.
        var floor = PriorCount * counts.Cells / model.Depths.Sum(depth => depth);
        counts.ForEach((gene, entries) =>
        {
            var rates = model.Load(entries);
            model.Fit(rates, dispersions[gene]);
            var logs = Array.ConvertAll(rates, rate => PortableMath.Log(PortableMath.Exp(rate) + floor) / PortableMath.Ln2);
            foreach (var (test, own) in tests.Zip(terms))
            {
                test.LogFoldChanges[gene] = own.Sum(term => term.Weight * logs[term.Group]);
                test.P[gene] = SpecialFunctions.Erfc(Math.Sqrt(model.LikelihoodRatio(rates, own, dispersions[gene]) / 2));
            }
        });
        return tests;
    }

    public static double[] Dispersions(GeneRows counts, CountModel model)
    {
        var (curves, totals) = (new double[counts.Genes][], new double[counts.Genes]);
        counts.ForEach((gene, entries) =>
        {
            var rates = model.Load(entries);
            if ((totals[gene] = Rows.Sum(entries.Values)) < LeastTotal) return;
            curves[gene] = new double[GridPoints];
            for (var point = 0; point < GridPoints; point++)
            {
                model.Fit(rates, Dispersion(point));
                curves[gene][point] = model.Adjusted(rates, Dispersion(point));
            }
        });
        int[] genes =
            [.. Enumerable.Range(0, counts.Genes).Where(gene => totals[gene] >= LeastTotal).OrderBy(gene => totals[gene])];
        if (genes.Length < 2)
            throw new UnsuitableDataException(
                $"edgeR needs two genes with {LeastTotal} counts or more. Use --merge-de-method limma.");
        // Log counts per million, but for a constant, with a prior count of 2.
        var abundances = Array.ConvertAll(genes, gene => PortableMath.Log(totals[gene] + 2.0 * counts.Cells));
        var shared = LocalMeans(abundances, Array.ConvertAll(genes, gene => curves[gene]));

        var dispersions = Enumerable.Repeat(Peak(shared[0]), counts.Genes).ToArray();
        for (var at = 0; at < genes.Length; at++) dispersions[genes[at]] = Peak(shared[at]);
        var weight = PriorDegrees(counts, model, dispersions, genes, abundances) / (counts.Cells - model.Sizes.Length);
        for (var at = 0; at < genes.Length && double.IsFinite(weight); at++)
            dispersions[genes[at]] = Peak([.. curves[genes[at]].Zip(shared[at], (own, others) => own + weight * others)]);
        return dispersions;
    }

    private static double Dispersion(double point) => 0.1 * PortableMath.Exp((point - GridPoints / 2) * PortableMath.Ln2);

    /// <summary>The dispersion at the top of a spline through the grid.</summary>
    private static double Peak(double[] curve)
    {
        var spline = CubicSpline.InterpolateNaturalSorted([.. curve.Select((_, point) => (double)point)], curve);
        var top = Array.IndexOf(curve, curve.Max());
        double low = Math.Max(0, top - 1), high = Math.Min(GridPoints - 1, top + 1);
        while (high - low > 1e-5)
        {
            if (spline.Differentiate((low + high) / 2) > 0) low = (low + high) / 2;
            else high = (low + high) / 2;
        }
        return Dispersion((low + high) / 2);
    }

    /// <summary>The tricube-weighted mean curve of the genes near each in abundance, taken at anchors and interpolated.</summary>
    private static double[][] LocalMeans(double[] x, double[][] curves)
    {
        var window = (int)(x.Length * Math.Min(1, 0.25 + 0.75 * Math.Sqrt(50.0 / x.Length)));
        double[] MeanAt(int anchor)
        {
            var gaps = Array.ConvertAll(x, other => Math.Abs(other - x[anchor]));
            var (radius, sum, total) = (gaps.Order().ElementAt(window - 1), new double[GridPoints], 0.0);
            for (var gene = 0; gene < x.Length; gene++)
            {
                var ratio = gaps[gene] == 0 ? 0 : gaps[gene] / radius;
                if (ratio >= 1) continue;
                var root = 1 - ratio * ratio * ratio;
                DoubleVectors.AddScaled(sum, root * root * root, curves[gene]);
                total += root * root * root;
            }
            return Array.ConvertAll(sum, value => value / total);
        }

        var (means, left) = (new double[x.Length][], 0);
        means[0] = MeanAt(0);
        for (var right = 1; right < x.Length; right++)
        {
            if (right < x.Length - 1 && right - left < x.Length / TrendAnchors
                && x[right] - x[left] < (x[^1] - x[0]) / TrendAnchors) continue;
            means[right] = MeanAt(right);
            for (var gene = left + 1; gene < right; gene++)
            {
                var share = x[right] > x[left] ? (x[gene] - x[left]) / (x[right] - x[left]) : 0;
                means[gene] = [.. means[left].Zip(means[right], (from, to) => from + share * (to - from))];
            }
            left = right;
        }
        return means;
    }

    /// <summary>
    /// How alike the dispersions are about their trend, from the scatter of the genes' mean deviances about theirs.
    /// </summary>
    private static double PriorDegrees(GeneRows counts, CountModel model, double[] trended, int[] genes, double[] abundances)
    {
        double[] deviances = new double[counts.Genes], degrees = new double[counts.Genes];
        counts.ForEach((gene, entries) =>
        {
            var rates = model.Load(entries);
            model.Fit(rates, trended[gene]);
            // A group of zeros is fitted exactly, and says nothing of the variance.
            degrees[gene] = model.Sizes.Where((_, group) => model.Totals[group] > 0).Sum(size => size - 1);
            deviances[gene] = model.Deviance(rates, trended[gene]);
        });
        var usable = genes.Zip(abundances, (gene, x) => (Degrees: degrees[gene], Deviance: deviances[gene], X: x))
            .Where(gene => gene.Degrees > 0).ToArray();
        if (usable.Length < 2) return double.PositiveInfinity;
        double[] logs = [.. VariancePrior.Floored(Array.ConvertAll(usable, gene => gene.Deviance / gene.Degrees))
            .Zip(usable, (variance, gene) => PortableMath.Log(variance) - VariancePrior.LogBias(gene.Degrees))];
        var trend = Lowess.Classic(Array.ConvertAll(usable, gene => gene.X), logs, span: 0.5, rounds: 0);
        return VariancePrior.DegreesFor(
            logs.Zip(trend, (log, fitted) => (log - fitted) * (log - fitted)).Sum(square => square) / (logs.Length - 1)
            - usable.Sum(gene => VariancePrior.Trigamma(gene.Degrees / 2)) / usable.Length);
    }
}
