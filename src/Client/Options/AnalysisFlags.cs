using System.CommandLine;
using System.Globalization;
using ScClust.Formats;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;

namespace ScClust.Client.Options;

/// <summary>The options of the steps that clustering methods share, before and after the method itself.</summary>
internal static class AnalysisFlags
{
    public static readonly Option<long> Seed = Flag.Parsed(
        "--seed", "N", "Decides every random choice", "a whole number",
        text => (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var seed), seed)).Defaulting(0);

    public static readonly Option<bool> NoMap = Flag.Switch("--no-map", "Skip the 2-D map");

    private static readonly Option<double> MinDistance =
        Flag.Number("--map-min-dist", "UMAP: how closely cells may pack, at most the spread", 0.3, 0, 100);

    private static readonly Option<double> Spread =
        Flag.Number("--map-spread", "UMAP: the scale of the map's clusters", 1, 0.1, 100);

    /// <summary>For the methods that need all pairs of cells.</summary>
    public static readonly Option<int?> Sample = Flag.OptionalWhole(
        "--sample", "Cluster at most N cells, drawn so as to keep rare types, and label the others by their neighbours", 50);

    public static Option[] Umap => [MinDistance, Spread];

    public static Option[] All =>
        [.. PreparationFlags.All, NoMap, MinDistance, Spread, GeneFlags.Shown, Seed, OutputFlags.H5ad];

    public static PreparationOptions Preparation(ParseResult parsed) => PreparationFlags.Of(parsed);

    public static ConclusionOptions Conclusion(ParseResult parsed)
    {
        parsed.Refuse([MinDistance, Spread], when: parsed.GetValue(NoMap), "a map, which --no-map skips");
        var (least, spread) = (parsed.GetValue(MinDistance), parsed.GetValue(Spread));
        if (least > spread) throw new InputException(
            $"--map-min-dist ({least}) exceeds --map-spread ({spread}). Change one of them.");
        return new(!parsed.GetValue(NoMap), parsed.GetValue(Seed), GeneFlags.Of(parsed))
        {
            Layout = new(MinimumDistance: least, Spread: spread),
        };
    }
}
