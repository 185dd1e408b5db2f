using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Grains.Methods.Markers;

namespace ScClust.Client.Commands.Steps;

internal static class MarkersCommand
{
    private static readonly Option<double> Threshold =
        Flag.Number("--threshold", "A log fold change that Cohen's d and the AUC must first make up", 0, 0, 1e6);
    private static readonly Option<MarkerRanking> Ranking =
        Flag.Word("--rank-by", "The mean of an effect over the other groups, or Wilcoxon's statistic", MarkerRanking.CohensD);
    private static readonly Option<int?> Top = Flag.OptionalWhole("--top", "List only each group's first genes", 1);
    private static readonly Option<double> MinShare =
        Flag.Number("--min-pct", "List only genes detected in this share of the group, or of the rest", 0, 0, 1);
    private static readonly Option<double> MinDifference =
        Flag.Number("--min-diff-pct", "... whose two shares differ so much", 0, 0, 1);
    private static readonly Option<double> MinChange =
        Flag.Number("--logfc-threshold", "... whose avg_log2fc is so far from 0", 0, 0, 1e6);
    private static readonly Option<bool> OnlyPositive = Flag.Switch("--only-pos", "... whose avg_log2fc is not negative");
    private static readonly Option<bool> Pairwise =
        Flag.Switch("--pairwise", "Also write their effects against each other group");

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "markers", "Score and test the genes that set groups of cells apart, for any labels.",
        "scclust markers counts.h5ad --by cell_type --batch donor --out markers",
        "scclust markers filtered_feature_bc_matrix --groups results --only 3,5 --pairwise --out three-and-five",
        "scclust markers counts.h5ad --groups labels.csv --min-pct 0.1 --logfc-threshold 0.25 --rank-by wilcoxon --out seurat")
        .Runs(
            terminal,
            [
                .. GroupFlags.All, Threshold, Ranking, Top, MinShare, MinDifference, MinChange, OnlyPositive, Pairwise,
                .. PreparationFlags.OfValues, .. BatchFlags.Weighing,
            ],
            parsed =>
            {
                var (preparation, groups) = (PreparationFlags.Of(parsed), GroupFlags.Required(parsed));
                var listing = new MarkerListing(parsed.GetValue(Ranking), parsed.GetValue(Top))
                {
                    MinShare = parsed.GetValue(MinShare),
                    MinShareDifference = parsed.GetValue(MinDifference),
                    MinFoldChange = parsed.GetValue(MinChange),
                    OnlyPositive = parsed.GetValue(OnlyPositive),
                    Pairwise = parsed.GetValue(Pairwise),
                };
                return data => new MarkersWorkflow(data, preparation, groups, parsed.GetValue(Threshold), listing);
            });
}
