using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Methods.SingleSteps;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Markers;

[Kind("describe-markers", 1)]
internal sealed record DescribeMarkers(
    MarkerEvidence Evidence, MarkerListing Listing, Artifact<LeadingMarkers>[] Lists, Combinations Groups,
    Artifact<Grouping> Kept)
    : GatherStep<MethodOutput>
{
    private const int MostNotes = 40;

    protected override MethodOutput Run(StepContext context)
    {
        var (lists, moments) = (context.LoadEach(Lists).ToList(), context.Load(Evidence.Moments));
        string[] leading = [.. lists.Select(own => string.Join(", ", own.Genes))];
        Table[] tables =
        [
            new("groups.tsv",
                [Column.Text("group", Groups.Names), Column.Whole("cells", Groups.Cells.Sizes), Column.Text("markers", leading)]),
            StepValues.ByGroup("cluster_means.tsv", context.Load(Evidence.Genes), Groups.Names, group =>
                Evidence.Options.Average(moments.Cells, group, stratum => moments.MeansOf(stratum).ToArray()), digits: 5),
        ];
        var warnings = Groups.Names.Where((_, group) => !lists[group].Compared).Select(name =>
            $"The group {InputFile.Quote(name)} shares no weighted batch with another, so its effects are NA. Leave out --batch "
            + "to compare it across batches.");
        string[] notes = [.. Groups.Names.Zip(leading, (name, genes) => $"{name}: {genes}").Take(MostNotes)];
        return new([Groups.CellColumn(context, Kept)], [], tables, new(
            [new("groups", lists.Count)], [.. Groups.Warnings, .. warnings], notes))
        {
            LongTables = Listing.Pairwise ? [Rows("markers.tsv", 0), Rows("pairwise.tsv", 1)] : [Rows("markers.tsv", 0)],
            Report = new(Sentences(),
                [new("groups", "Groups", "With the first genes of each in markers.tsv.", SectionKind.Table, "groups.tsv")]),
        };
    }

    private LongTable Rows(string file, int part) => new(file, Array.ConvertAll(Lists, own => own.Part<TableRows>(part)));

    private string Sentences()
    {
        var (blocks, threshold, _) = Evidence.Options;
        return $"Each of {Lists.Length} groups was compared with each other by Cohen's d, the AUC, the log fold change and the "
            + "share detected, and with all other cells by Wilcoxon's test with Bonferroni's adjustment."
            + (blocks > 1 ? " Cells were compared only within their batch." : "")
            + (threshold > 0 ? $" Cohen's d and the AUC count the excess over a log fold change of {threshold}." : "");
    }
}
