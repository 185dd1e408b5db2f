using System.CommandLine;
using ScClust.Formats.Tables;
using ScClust.Grains.Preparation.Reduction;

namespace ScClust.Client.Options;

/// <summary>The options of gene choice, regression, scaling and PCA.</summary>
internal static class ComponentFlags
{
    private static readonly Option<int?> Count =
        Flag.OptionalWhole("--variable-genes", "How many genes to choose; by default 2,000, with sctransform 3,000", 1, 20_000);

    private static readonly Option<GeneRanking> Ranking =
        Flag.Word("--gene-ranking", "By variance above scran's trend, or by Seurat's vst", GeneRanking.Trend);

    private static readonly Option<string?> List =
        Flag.Text("--gene-list", "FILE", "Your own genes, in place of the variable ones");
    private static readonly Option<double> Span =
        Flag.Number("--trend-span", "The share of the genes in each window of the trend", 0.3, 0.01, 1);
    private static readonly Option<double> MinMean =
        Flag.Number("--trend-min-mean", "The trend is fitted to genes of this mean or more", 0.1, 0, 1e6);

    private static readonly Option<double?> Width =
        Flag.OptionalNumber("--trend-width", "Windows of this width and at least 200 genes, in place of the span", 0);

    private static readonly Option<string[]> Regress =
        Flag.Names("--regress", "Covariates to regress out: mito, total, genes, cell-cycle, or numeric metadata columns");

    private static readonly Option<string?> Cycle =
        Flag.Text("--cell-cycle-genes", "FILE", "Genes with their phase, S or G2/M; adds scores and phases to cells.tsv");

    private static readonly Option<ScalingMode> Scaling =
        Flag.Word("--scaling", "Divide genes by the deviation of their noise, their own (Seurat), or nothing (scran)",
            ScalingMode.Trend);

    private static readonly Option<bool> NoCentre = Flag.Switch("--no-centre", "Do not take the genes' means off");
    private static readonly Option<double?> Cap =
        Flag.OptionalNumber("--scale-max", "The largest scaled value; by default 10", 1e-3);

    private static readonly Option<string> Components = Flag.Parsed(
        "--components", "auto|elbow|N", "How many: those above the noise, those up to the elbow, or N",
        "auto, elbow or a whole number from 1 to 500",
        text => (text is "auto" or "elbow" || Flag.ParseWhole(text, 1, 500).Valid, text))
        .Defaulting("auto");

    public static readonly OptionGroup Group = new(
        "Genes and components", "pca", Count, Ranking, List, Span, MinMean, Width, Regress, Cycle, Scaling, NoCentre,
        Cap, Components);

    /// <summary>Those that act on the components alone.</summary>
    public static IEnumerable<Option> Reducing => Group.Options.Except([Cycle]);

    /// <summary>Those that say how genes are scaled and how many components are taken.</summary>
    public static Option[] Shaping => [Scaling, NoCentre, Cap, Components];

    /// <summary>Those that choose genes.</summary>
    public static Option[] Choosing => [Count, Ranking, List, Span, MinMean, Width];

    public static GeneOptions Genes(ParseResult parsed)
    {
        parsed.Refuse([Count, Ranking], when: parsed.Gives(List), "genes that are ranked, not listed");
        parsed.Refuse([Span], when: parsed.Gives(Width), "a trend without --trend-width");
        var width = parsed.GetValue(Width);
        return new()
        {
            Ranking = parsed.GetValue(Ranking) == GeneRanking.Vst ? GeneRanking.Vst : null,
            Count = parsed.GetValue(Count),
            List = UserFiles.Genes(parsed, List),
            Trend = new(parsed.GetValue(MinMean), Span: parsed.GetValue(Span), FixedWidth: width is not null, Width: width ?? 1),
        };
    }

    public static CovariateOptions Covariates(ParseResult parsed) => new()
    {
        Regress = parsed.Gives(Regress) ? [.. parsed.GetValue(Regress)!.Distinct()] : null,
        CellCycle = UserFiles.Read(parsed, Cycle, CellCycleGenes.Read),
    };

    public static ComponentOptions Of(ParseResult parsed)
    {
        parsed.Refuse(
            [NoCentre], when: parsed.Gives(Regress) || parsed.Gives(BatchFlags.Column), "runs without --regress and --batch");
        return new()
        {
            Scaling = parsed.GetValue(Scaling),
            Centre = !parsed.GetValue(NoCentre),
            Cap = parsed.GetValue(Cap),
            Count = Flag.ParseWhole(parsed.GetValue(Components)!, 1, int.MaxValue) is (true, var count) ? count : null,
            Elbow = parsed.GetValue(Components) == "elbow",
        };
    }
}
