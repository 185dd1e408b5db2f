using System.CommandLine;
using ScClust.Grains.Preparation;

namespace ScClust.Client.Options;

/// <summary>The options on the way from counts to points. A command takes as many stages as it runs.</summary>
internal static class PreparationFlags
{
    /// <summary>Without <c>--qc</c>, whose default depends on the command.</summary>
    public static Option[] Filtering => [BatchFlags.Column, .. FilterFlags.Group.Options];

    public static Option[] Normalising => [NormaliserFlags.Method, .. NormaliserFlags.Group.Options];

    /// <summary>For steps that end with normalised values, and keep every cell unless asked.</summary>
    public static Option[] OfValues => [FilterFlags.QcOnRequest, .. Filtering, .. Normalising, AnalysisFlags.Seed];

    public static Option[] All =>
        [FilterFlags.Qc, .. Filtering, .. Normalising, BatchFlags.Integrate, .. ComponentFlags.Group.Options,
            .. BatchFlags.Group.Options];

    /// <summary>What a method must refuse if it takes only the filtered input.</summary>
    public static IEnumerable<Option> BeyondFilters => All.Except([FilterFlags.Qc, .. FilterFlags.Group.Options]);

    public static PreparationOptions Of(ParseResult parsed, string usualNormaliser = NormaliserFlags.Usual)
    {
        var options = new PreparationOptions(FilterFlags.Mode(parsed))
        {
            Filters = FilterFlags.Of(parsed),
            Normalisation = parsed.Has(NormaliserFlags.Method) ? NormaliserFlags.Of(parsed, usualNormaliser) : null,
            Batch = BatchFlags.Of(parsed),
            Seed = parsed.GetValue(AnalysisFlags.Seed),
        };
        return !parsed.Has(ComponentFlags.Group.Options[0]) ? options : options with
        {
            Genes = ComponentFlags.Genes(parsed),
            Covariates = ComponentFlags.Covariates(parsed),
            Components = parsed.Has(ComponentFlags.Shaping[0]) ? ComponentFlags.Of(parsed) : new(),
        };
    }
}
