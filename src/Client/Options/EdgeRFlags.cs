using System.CommandLine;
using ScClust.Grains.Preparation.Normalising;

namespace ScClust.Client.Options;

/// <summary>The options of TMM, RLE and upper-quartile factors.</summary>
internal static class EdgeRFlags
{
    public static readonly Option<string?> Features =
        Flag.Text("--feature-set", "FILE", "Take size factors from these genes alone, such as controls");

    public static readonly Option<double> Quantile =
        Flag.Number("--quantile", "Of each cell's counts, zeros included", 0.75, 0.01, 1);

    private static readonly Option<string?> Reference =
        Flag.Text("--ref-cell", "NAME", "The cell to compare with; by default an ordinary one");
    private static readonly Option<double> RatioTrim =
        Flag.Number("--logratio-trim", "Left out at either end of the log ratios", 0.3, 0, 0.499);
    private static readonly Option<double> SumTrim =
        Flag.Number("--sum-trim", "Left out at either end of the abundances", 0.05, 0, 0.499);
    private static readonly Option<bool> Unweighted = Flag.Switch("--no-weighting", "Do not weigh log ratios by their precision");

    public static Option[] OfTmm => [Features, Reference, RatioTrim, SumTrim, Unweighted];

    public static EdgeRFactors Of(ParseResult parsed, EdgeRMethod method) => new(method, UserFiles.Genes(parsed, Features))
    {
        Trimming = method == EdgeRMethod.Tmm
            ? new(parsed.GetValue(RatioTrim), parsed.GetValue(SumTrim), !parsed.GetValue(Unweighted))
            : new(),
        ReferenceCell = parsed.GetValue(Reference),
        Quantile = method == EdgeRMethod.UpperQuartile ? parsed.GetValue(Quantile) : 0.75,
    };
}
