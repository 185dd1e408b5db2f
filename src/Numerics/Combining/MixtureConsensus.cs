using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Mixtures;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Combining;

/// <summary>SAME (Huh and others 2020): the components of a mixture over the labels, as many as BIC or AIC favours.</summary>
internal static class MixtureConsensus
{
    /// <summary>With more patterns the starts compete on a sample, and the winner is improved on all cells.</summary>
    public const int MaxPatterns = 2000;

    private const int FirstIterations = 25, Finalists = 5, MostIterations = 1000, LastIterations = 5;

    public static ConsensusLabels Combine(Clustering[] clusterings, CombiningOptions options)
    {
        var all = LabelPatterns.Of(clusterings);
        var sample = LabelPatterns.Of(clusterings, ConsensusClasses.Sample(all, MaxPatterns, options.Seed));
        var cells = Enumerable.Range(0, all.Count).Sum(pattern => all.Present(pattern) > 0 ? all.Multiplicities[pattern] : 0);
        var fits = Array.ConvertAll(options.Range(all.Clusters, sample.Count), k =>
        {
            var fit = Fit(sample, k, options.Starts, options.Seed).Improve(all, LastIterations);
            double Criterion(double penalty) => penalty * fit.Parameters - 2 * fit.LogLikelihood;
            var used = fit.Classify(all).Classes.Where(label => label >= 0).Distinct().Count();
            return (Mixture: fit, Used: used, Aic: Criterion(2), Bic: Criterion(PortableMath.Log(cells)));
        });

        // A fit with a component that wins no cell does not count, unless all are so.
        int Least(Func<int, double> criterion) =>
            Arrays.Sequence(fits.Length).MinBy(at => (fits[at].Used < fits[at].Mixture.Components, criterion(at)));
        ConsensusLabels LabelsOf(int at)
        {
            var (classes, confidence) = fits[at].Mixture.Classify(all);
            return ConsensusLabels.Expand(all, classes, confidence);
        }
        var chosen = Least(at => fits[at].Bic);
        return LabelsOf(chosen) with
        {
            ByAic = LabelsOf(Least(at => fits[at].Aic)).Classes,
            Trials = new(["k", "clusters", "parameters", "log_likelihood", "aic", "bic"], Array.ConvertAll(fits, fit => new[]
            {
                fit.Mixture.Components, fit.Used, fit.Mixture.Parameters, fit.Mixture.LogLikelihood, fit.Aic, fit.Bic,
            }), chosen),
        };
    }

    /// <summary>
    /// Random starts and those from the members get a few iterations each, and the best of them run to the end.
    /// </summary>
    public static LabelMixture Fit(LabelPatterns patterns, int components, int starts, long seed)
    {
        var random = new SeededRandom(seed, "label mixture", components);
        return Enumerable.Range(0, starts).Select(_ => LabelMixture.AtRandom(patterns.Clusters, components, random))
            .Concat(patterns.Clusters.Take(starts).Select((_, member) => LabelMixture.From(patterns, member, components, random)))
            .Select(start => start.Improve(patterns, FirstIterations)).OrderByDescending(fit => fit.LogLikelihood).Take(Finalists)
            .Select(fit => fit.Improve(patterns, MostIterations)).MaxBy(fit => fit.LogLikelihood)!;
    }
}
