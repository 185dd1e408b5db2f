using System.CommandLine;
using ScClust.Formats;
using ScClust.Grains.Preparation;
using ScClust.Grains.Preparation.Filtering;

namespace ScClust.Client.Options;

/// <summary>The options of quality control.</summary>
internal static class FilterFlags
{
    private const string Outliers = "Leave out outliers in counts, genes or mitochondrial share";

    public static readonly Option<QcMode> Qc = Flag.Word("--qc", Outliers, QcMode.Auto);

    /// <summary>The same for a step that is expected to give every cell back.</summary>
    public static readonly Option<QcMode> QcOnRequest = Flag.Word("--qc", Outliers, QcMode.None);

    public static readonly Option<double> Mads =
        Flag.Number("--mads", "An outlier lies so many MADs from the median", 3, 0.1, 100);
    private static readonly Option<double?> MinCounts =
        Flag.OptionalNumber("--min-counts", "Leave out cells with a lower total", 0);
    private static readonly Option<double?> MaxCounts =
        Flag.OptionalNumber("--max-counts", "Leave out cells with a higher total", 0);
    private static readonly Option<int?> MinFeatures =
        Flag.OptionalWhole("--min-features", "Leave out cells with fewer genes", 0);
    private static readonly Option<int?> MaxFeatures = Flag.OptionalWhole("--max-features", "Leave out cells with more genes", 1);

    private static readonly Option<double?> MaxMito =
        Flag.OptionalNumber("--max-mito-percent", "Leave out cells with more of their counts in mitochondrial genes", 0, 100);

    private static readonly Option<int> MinCells = Flag.Whole("--min-cells", "Leave out genes detected in fewer cells", 0, 0);

    private static readonly Option<string?> MitoGenes =
        Flag.Text("--mito-genes", "FILE", "The mitochondrial genes; by default those named like MT-CO1");

    private static readonly Option<string?> Controls =
        Flag.Text("--control-antibodies", "FILE", "The isotype controls, for use with --feature-type all");

    public static readonly OptionGroup Group = new(
        "Filters", "qc", Mads, MinCounts, MaxCounts, MinFeatures, MaxFeatures, MaxMito, MinCells, MitoGenes, Controls);

    public static QcMode Mode(ParseResult parsed) => parsed.GetValue(parsed.Has(QcOnRequest) ? QcOnRequest : Qc);

    public static FilterOptions Of(ParseResult parsed)
    {
        if (!parsed.Has(MinCounts)) return new();
        if (parsed.GetValue(MinCounts) > parsed.GetValue(MaxCounts)
            || parsed.GetValue(MinFeatures) > parsed.GetValue(MaxFeatures))
            throw new InputException(
                "A lower limit of counts or features is above its upper limit, so no cell can pass. Swap them.");
        parsed.Refuse([Mads], when: Mode(parsed) == QcMode.None, "--qc auto");
        return new()
        {
            Mads = parsed.Has(Mads) ? parsed.GetValue(Mads) : new FilterOptions().Mads,
            MinCounts = parsed.GetValue(MinCounts),
            MaxCounts = parsed.GetValue(MaxCounts),
            MinFeatures = parsed.GetValue(MinFeatures),
            MaxFeatures = parsed.GetValue(MaxFeatures),
            MaxMitoShare = parsed.GetValue(MaxMito) / 100,
            MinCells = parsed.GetValue(MinCells),
            MitoGenes = UserFiles.Genes(parsed, MitoGenes),
            ControlAntibodies = UserFiles.Genes(parsed, Controls),
        };
    }
}
