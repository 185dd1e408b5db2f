using System.CommandLine;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Numerics.Normalisation.Bay;

namespace ScClust.Client.Options;

/// <summary>The options of bayNorm and SCnorm.</summary>
internal static class ModelFlags
{
    private static readonly Option<string?> Conditions =
        Flag.Text("--conditions", "COLUMN", "Groups of cells that are fitted apart");

    private static readonly Option<string?> Beta =
        Flag.Text("--capture", "COLUMN", "Each cell's capture efficiency, between 0 and 1");
    private static readonly Option<double> MeanBeta =
        Flag.Number("--mean-capture", "The mean of the estimated efficiencies", 0.06, 1e-6, 0.999);
    private static readonly Option<bool> Trimmed =
        Flag.Switch("--trimmed-capture", "Estimate them from steady, mostly detected genes");
    private static readonly Option<bool> Global =
        Flag.Switch("--global-priors", "One prior for all conditions (GG), not one for each (LL)");
    private static readonly Option<bool> Moments =
        Flag.Switch("--moments-only", "Skip the likelihood that adjusts the priors' sizes");
    private static readonly Option<Posterior> Estimate =
        Flag.Word("--posterior", "What to give of each true count", Posterior.Mean);

    private static readonly Option<double[]> Reads =
        Flag.Numbers("--umi-sffl", "Without UMIs: reads per molecule, for all cells or for each condition", 1e-6, 1e9);

    private static readonly Option<int[]> K = Flag.List(
        "--scnorm-k", "N,...", "Groups of genes, for all conditions or for each; by default the fewest that are enough",
        $"whole numbers from 1 to {ScnormNormalise.MostK}", text => Flag.ParseWhole(text, 1, ScnormNormalise.MostK));

    private static readonly Option<int> FewestCells =
        Flag.Whole("--filter-cell-num", "A gene detected in fewer cells is left as it is", 10, 10);
    private static readonly Option<double> LeastMedian =
        Flag.Number("--filter-expression", "So is one with a lower median non-zero count", 0, 0, 1e12);
    private static readonly Option<double> Threshold =
        Flag.Number("--thresh", "K is enough when modal slopes are this near to 0", 0.1, 0.001, 10);
    private static readonly Option<double> Share =
        Flag.Number("--prop-to-use", "The share of a group's genes that are fitted", 0.25, 0.01, 1);
    private static readonly Option<double> Tau = Flag.Number("--tau", "The quantile of the slopes", 0.5, 0.01, 0.99);
    private static readonly Option<bool> Dither =
        Flag.Switch("--dither-counts", "Break ties among counts with a little noise while fitting");
    private static readonly Option<bool> Spikes = Flag.Switch("--use-spikes", "Scale conditions by their ERCC- spike-ins");
    private static readonly Option<bool> Zeros =
        Flag.Switch("--use-zeros-to-scale", "Scale conditions by means that include zeros");

    public static readonly Option<int> Samples =
        Flag.Whole("--samples", "With --posterior samples: how many to write of each cell", 20, 1, 1000);

    public static readonly Option<string?> Priors =
        Flag.Text("--priors", "PATH", $"An earlier result or its {SavedPriors.FileName}, in place of fitting");

    public static Option[] OfBayNorm => [Beta, MeanBeta, Trimmed, Conditions, Global, Reads, Moments, Estimate];

    public static Option[] OfScnorm => [Conditions, K, FewestCells, LeastMedian, Threshold, Share, Tau, Dither, Spikes, Zeros];

    public static BayNormalise BayNorm(ParseResult parsed)
    {
        var sampled = parsed.GetValue(Estimate) == Posterior.Samples;
        parsed.Refuse([MeanBeta, Trimmed], when: parsed.Gives(Beta), "efficiencies that are estimated");
        parsed.Refuse([Global], when: !parsed.Gives(Conditions), "--conditions");
        parsed.Refuse([Samples], when: !sampled, "--posterior samples");
        return new()
        {
            BetaColumn = parsed.GetValue(Beta),
            MeanBeta = parsed.GetValue(MeanBeta),
            TrimmedBeta = parsed.GetValue(Trimmed),
            Conditions = parsed.GetValue(Conditions),
            GlobalPriors = parsed.GetValue(Global),
            ReadsPerMolecule = parsed.Gives(Reads) ? parsed.GetValue(Reads) : null,
            MomentsOnly = parsed.GetValue(Moments),
            Estimate = parsed.GetValue(Estimate),
            Samples = sampled && parsed.Has(Samples) ? parsed.GetValue(Samples) : 1,
        };
    }

    public static ScnormNormalise Scnorm(ParseResult parsed, int fitCells)
    {
        parsed.Refuse([Spikes, Zeros], when: !parsed.Gives(Conditions), "--conditions");
        return new(new(
            parsed.GetValue(FewestCells), parsed.GetValue(LeastMedian), parsed.GetValue(Threshold), parsed.GetValue(Share),
            parsed.GetValue(Tau),
            parsed.GetValue(Dither)))
        {
            Conditions = parsed.GetValue(Conditions),
            K = parsed.Gives(K) ? parsed.GetValue(K) : null,
            FitCells = fitCells,
            ScaleBySpikes = parsed.GetValue(Spikes),
            ScaleWithZeros = parsed.GetValue(Zeros),
        };
    }
}
