using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.DropClust;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.DropClust;

/// <summary>dropClust's own columns, tables and warnings. <c>Offered</c> cells came to its filters.</summary>
[Kind("describe-dropclust", 1)]
internal sealed record DescribeDropClust(
    Dataset Data, int Offered, Groups Kept, DispersedGenes Genes, Artifact<GeneList> Selected, Groups Sample, Electorate Found,
    Artifact<SampleVote> Vote, DropClustRequest Request) : GatherStep<MethodOutput>
{
    private const double ManyUnassigned = 0.2;

    private static readonly Section Sampling = new(
        "sampling", "The sample",
        "The share of each cluster's cells that were sampled. Structure-preserving sampling takes more of "
        + "small populations.", SectionKind.Points, "clusters.tsv")
    { X = "size", Y = "sampled_share", YLabel = "share sampled", Colour = "cluster", LogX = true };

    public Artifact<TableRows>[] Neighbours { get; init; } = [];

    public static string Words(SampleClusterer clusterer) => clusterer.Method switch
    {
        SampleMethod.Louvain => "the Louvain algorithm on a graph of nearest neighbours",
        SampleMethod.Hclust => $"average linkage and the dynamic tree cut (deepSplit {clusterer.Cut.DeepSplit}, at least "
            + $"{clusterer.Cut.MinClusterSize} cells)",
        _ => $"k-means with k = {clusterer.K}",
    };

    protected override MethodOutput Run(StepContext context)
    {
        var (shares, clusters, sample) =
            (context.Load(Vote).Shares, context.Load(Vote.Part<Grouping>(0)), context.Load(Sample.Labels));
        int[] sampled = [.. context.Load(Kept.Labels).AllMembers().Select(cell => sample.Labels[cell] + 1)];
        var (members, unassigned) = (clusters.Members(), clusters.Labels.AsSpan().Count(Grouping.None));
        var table = new Table("sample.tsv",
        [
            ResultTables.Numbers("row", Sample.Sizes[0]),
            Column.Text("cell", Arrays.Gather<string>(context.Load(Data.CellNames).Names, sample.AllMembers())),
            ResultTables.Labels("sample_cluster", context.Load(Found.Sampled).Labels),
        ]);
        string[] warnings = unassigned > ManyUnassigned * sampled.Length
            ? [$"{unassigned:N0} of {sampled.Length:N0} cells are unassigned, as their neighbours disagree. "
                + "A lower --conf assigns more, and reuses the neighbours."]
            : [];
        return new(
            [Column.Fixed("confidence", shares, 4), Column.Whole("sampled", sampled)],
            [
                Column.Fixed("confidence", Array.ConvertAll(members, own => own.Average(cell => (double)shares[cell])), 4),
                Column.Fixed("sampled_share", Array.ConvertAll(members, own => own.Average(cell => sampled[cell])), 4),
            ],
            [table, GeneTable(context)],
            new([new("sampledCells", Sample.Sizes[0]), new("unassignedCells", unassigned)], warnings, Offered > sampled.Length
                ? [$"dropClust's own filters left out {Offered - sampled.Length:N0} of the cells; their sampled is NA."]
                : []))
        {
            LongTables = [new("neighbours.tsv", Neighbours)],
            Report = new(Methods(context), [Sampling]) { Map = "t-SNE" },
        };
    }

    private Table GeneTable(StepContext context)
    {
        var (names, kept) = (context.Load(Data.GeneNames), context.Load(Genes.Kept).Rows);
        Column Among(string name, int[] rows) =>
            Column.Whole(name, Array.ConvertAll(kept, gene => Array.BinarySearch(rows, gene) >= 0 ? 1 : 0));
        return new("dispersions.tsv",
        [
            Column.Text("gene", Arrays.Gather<string>(names.Symbols, kept)),
            Column.Text("gene_id", Arrays.Gather<string>(names.Ids, kept)),
            Column.Significant("score", context.Load(Genes.Scores).Values, 12),
            Among("variable", context.Load(Genes.Variable).Rows),
            Among("selected", context.Load(Selected).Rows),
        ]);
    }

    private string Methods(StepContext context) =>
        $"Those values served the markers. For clustering, dropClust kept {Kept.Sizes[0]:N0} cells and "
        + $"{context.Load(Genes.Kept).Rows.Length:N0} genes, scaled counts to the median total and chose "
        + $"{context.Load(Genes.Variable).Rows.Length:N0} genes by dispersion. "
        + (Sample.Sizes[0] == Kept.Sizes[0] ? "All cells were"
            : $"A {(Request.Sampling == SamplingKind.Sps ? "structure-preserving" : "random")} sample of "
                + $"{Sample.Sizes[0]:N0} cells was")
        + $" clustered by {Words(Request.Clusterer)}, in the {context.Load(Selected).Rows.Length:N0} genes that loaded most "
        + $"on multimodal components. Every cell took the label of more than {Request.Least} of its "
        + $"{Request.Voters} nearest clustered cells, or none.";
}

[Kind("describe-embedded-dropclust", 1)]
internal sealed record DescribeEmbeddedDropClust(SampleClusterer Clusterer) : GatherStep<MethodOutput>
{
    protected override MethodOutput Run(StepContext context) => new([], [], [], Remarks.None)
    {
        Report = new($"All cells were clustered in that space as in dropClust, by {DescribeDropClust.Words(Clusterer)}.", []),
    };
}
