using System.CommandLine;
using ScClust.Formats;
using ScClust.Grains.Preparation.Normalising;
using ScClust.Numerics.Normalisation;

namespace ScClust.Client.Options;

/// <summary>A word of <c>--normalize</c>, which is also a command under <c>scclust normalize</c>.</summary>
/// <param name="Word">Its name.</param>
/// <param name="Description">For the help.</param>
/// <param name="Own">Its options. Their names must be free in every clustering command.</param>
/// <param name="Read">Makes the method.</param>
/// <param name="Example">Some of its options.</param>
internal sealed record NormaliserChoice(
    string Word, string Description, Option[] Own, Func<ParseResult, NormalisationMethod> Read, string Example = "")
{
    /// <summary>Further options of its own command.</summary>
    public Option[] OfCommand { get; init; } = [];
}

/// <summary>The options of normalisation.</summary>
internal static class NormaliserFlags
{
    public const string Usual = "lognorm";

    private static readonly Option<FactorWord> Factors =
        Flag.Word("--size-factors", "What counts are divided by", FactorWord.Target);

    private static readonly Option<double> Target =
        Flag.Number("--scale-factor", "The total of every cell under --size-factors target", 10_000, 1e-6, 1e12);

    private static readonly Option<string?> FactorGroups =
        Flag.Text("--factor-groups", "COLUMN", "The groups of grouped or pooled factors, such as cell types");

    private static readonly Option<double> PriorCount =
        Flag.Number("--prior-count", "Shrinks median and grouped factors towards the totals", 10, 0, 1e9);

    private static readonly Option<BlockCentring> Centring =
        Flag.Word(
            "--centre-factors", "With --batch: scale all batches to the shallowest, or each on its own", BlockCentring.Lowest);

    private static readonly Option<bool> Repair =
        Flag.Switch("--repair-factors", "Replace zero or non-finite factors instead of refusing");

    private static readonly Option<double> LogBase = Flag.Parsed(
        "--log-base", "X|e", "scran takes 2 and Seurat e", "e or a number above 1",
        text => text == "e" ? (true, Math.E) : Flag.ParseNumber(text, 1.001, 1000)).Defaulting(2);

    private static readonly Option<string> PseudoCount = Flag.Parsed(
        "--pseudo-count", "X|auto", "Added before the logarithm; auto bounds the bias between shallow and deep cells",
        "auto or a positive number", text => (text == "auto" || Flag.ParseNumber(text, 1e-9, 1e9).Valid, text)).Defaulting("1");

    private static readonly Option<ClrMargin> Margin =
        Flag.Word(
            "--margin", "Centre each feature across cells (Seurat's 1), or each cell across features (2)", ClrMargin.Feature);

    private static readonly Option<int> FitCells =
        Flag.Whole("--fit-cells", "The most cells that genes are fitted on", 5000, 20, 100_000);
    private static readonly Option<int> FitGenes = Flag.Whole("--fit-genes", "The most genes that are fitted", 2000, 20, 50_000);
    private static readonly Option<double> Bandwidth =
        Flag.Number("--bw-adjust", "Widens the smoothing of the fits", 3, 0.01, 100);

    private static readonly Option<double?> Clip =
        Flag.OptionalNumber("--clip", "The largest residual; by default the root of a thirtieth of the cells", 0.01);

    private static readonly Option<bool> Weights = Flag.Switch("--weights", "Write how surprising each count is, from 0 to 1");

    public static readonly Option<bool> Residuals = Flag.Switch("--residuals", "Write the Pearson residuals, which are dense");

    /// <summary>What every method that ends in size factors and a logarithm takes.</summary>
    private static readonly Option[] Logging = [LogBase, PseudoCount, Centring, Repair];

    public static readonly NormaliserChoice[] Choices =
    [
        new("lognorm", "The logarithm of counts divided by size factors.",
            [Factors, Target, FactorGroups, PriorCount, EdgeRFlags.Features, .. Logging],
            parsed => Logged(parsed, FactorsOf(parsed)), "--size-factors library --pseudo-count auto"),
        new("scran", "The logarithm of counts divided by size factors from pools of similar cells.",
            [FactorGroups, .. PoolFlags.All, .. Logging],
            parsed => Logged(parsed, PoolFlags.Of(parsed, parsed.GetValue(FactorGroups))), "--pool-clusters louvain"),
        new("rc", "Relative counts: divided by size factors, without a logarithm.",
            [Factors, Target, FactorGroups, PriorCount, Centring, Repair],
            parsed => new RelativeCounts(Settled(parsed, FactorsOf(parsed))), "--scale-factor 1000000"),
        new("clr", "Seurat's centred log ratio.", [Margin], parsed => new LogRatios(parsed.GetValue(Margin)), "--margin cell"),
        new("sctransform", "Regularised negative binomial regression: ln(1 + corrected counts), or Pearson residuals.",
            [FitCells, FitGenes, Bandwidth, Clip],
            parsed => new SctNormalise(
                new(parsed.GetValue(FitCells), parsed.GetValue(FitGenes), BandwidthFactor: parsed.GetValue(Bandwidth)),
                parsed.GetValue(Clip)),
            "--residuals --format h5ad") { OfCommand = [Residuals] },
        new("baynorm", "bayNorm: the true counts behind the captured ones, from a prior for each gene.", ModelFlags.OfBayNorm,
            ModelFlags.BayNorm, "--posterior mode --format h5ad") { OfCommand = [ModelFlags.Samples, ModelFlags.Priors] },
        new("scnorm", "SCnorm: a curve of depth for each group of genes, for deep full-length data.",
            [.. ModelFlags.OfScnorm, FitCells],
            parsed => ModelFlags.Scnorm(parsed, parsed.GetValue(FitCells)), "--metadata cells.csv --conditions treatment"),
        new("poisumi", "PoisUMI: deviations from a Poisson model that is fitted to the zeros.", [],
            parsed => new PoissonNormalise(parsed.GetValue(Weights)), "--weights --format h5ad") { OfCommand = [Weights] },
        ByEdgeR("tmm", "the trimmed mean of M values", EdgeRMethod.Tmm, EdgeRFlags.OfTmm),
        ByEdgeR("rle", "the median ratio in genes that every cell detects", EdgeRMethod.Rle, [EdgeRFlags.Features]),
        ByEdgeR(
            "upperquartile", "each cell's upper quartile", EdgeRMethod.UpperQuartile, [EdgeRFlags.Features, EdgeRFlags.Quantile]),
    ];

    public static readonly Option<string?> Method = Flag.OneOf(
        "--normalize",
        "By default lognorm for counts (but scran in conclus, and none in aggregate and stats), and none for what is normalised",
        ["none", .. Choices.Select(choice => choice.Word)]);

    public static readonly OptionGroup Group =
        new("Normalisation", "normalize METHOD", [.. Choices.SelectMany(choice => choice.Own).Distinct()]);

    private enum FactorWord
    {
        Target,
        Library,
        Median,
        Grouped,
        QuickGrouped,
    }

    /// <summary>Null if nothing was asked for.</summary>
    public static NormalisationMethod? Of(ParseResult parsed, string usual = Usual)
    {
        var word = parsed.GetValue(Method);
        if (word is null && !Group.Options.Any(parsed.Gives)) return null;
        var chosen = Array.Find(Choices, choice => choice.Word == (word ?? usual));
        foreach (var other in Choices)
            parsed.Refuse(other.Own.Except(chosen?.Own ?? []), when: true, $"--normalize {other.Word}");
        return chosen?.Read(parsed) ?? new NoNormalisation();
    }

    private static NormaliserChoice ByEdgeR(string word, string factors, EdgeRMethod method, Option[] own) => new(
        word, $"The logarithm of counts divided by size factors from {factors}.", [.. own, .. Logging],
        parsed => Logged(parsed, EdgeRFlags.Of(parsed, method)), "--feature-set controls.txt");

    private static LogNormalise Logged(ParseResult parsed, FactorMethod factors) => new()
    {
        Factors = Settled(parsed, factors),
        LogBase = parsed.GetValue(LogBase),
        PseudoCount = Flag.ParseNumber(parsed.GetValue(PseudoCount)!, 0, double.MaxValue) is (true, var given) ? given : null,
    };

    private static FactorOptions Settled(ParseResult parsed, FactorMethod factors)
    {
        parsed.Refuse([Centring], when: factors is TargetFactors, "other --size-factors than target");
        return new(factors, parsed.GetValue(Centring), parsed.GetValue(Repair));
    }

    private static FactorMethod FactorsOf(ParseResult parsed)
    {
        var (word, prior) = (parsed.GetValue(Factors), new MedianFactorOptions(parsed.GetValue(PriorCount)));
        parsed.Refuse([EdgeRFlags.Features], when: word != FactorWord.Library, "--size-factors library");
        parsed.Refuse([Target], when: word != FactorWord.Target, "--size-factors target");
        parsed.Refuse([FactorGroups], when: word != FactorWord.Grouped, "--size-factors grouped");
        parsed.Refuse(
            [PriorCount], when: word is FactorWord.Target or FactorWord.Library, "--size-factors median or (quick-)grouped");
        return word switch
        {
            FactorWord.Target => new TargetFactors(parsed.GetValue(Target)),
            FactorWord.Library =>
                parsed.Gives(EdgeRFlags.Features) ? EdgeRFlags.Of(parsed, EdgeRMethod.None) : new LibraryFactors(),
            FactorWord.Median => new MedianRatioFactors(prior),
            FactorWord.QuickGrouped => new QuickGroupedFactors(prior),
            _ => new GroupedFactors(
                parsed.GetValue(FactorGroups)
                    ?? throw new InputException("--size-factors grouped needs groups. Add --factor-groups COLUMN."),
                prior),
        };
    }
}
