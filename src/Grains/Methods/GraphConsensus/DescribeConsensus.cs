using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.GraphConsensus;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.GraphConsensus;

/// <summary>The main job's own columns, tables and warnings.</summary>
[Kind("describe-consensus", 2)]
internal sealed record DescribeConsensus(FoundConsensus Found, Artifact<Grouping> Fine, GraphConsensusOptions Options)
    : GatherStep<MethodOutput>
{
    private const string OnePopulation = "No split of these cells is both stable and distinct: they look like one population.";

    protected override MethodOutput Run(StepContext context)
    {
        var result = context.Load(Found.Details);
        var fine = Grouping.BySize(Array.FindAll(context.Load(Fine).Labels, label => label != Grouping.None));
        Column[] cells =
        [
            Column.Fixed("confidence", result.Confidence, 4),
            ResultTables.Labels("runner_up", result.RunnerUp),
            ResultTables.Labels("coarse", Arrays.Gather<int>(result.Coarse.Labels, result.Clusters.Labels)),
            ResultTables.Labels("fine", fine.Labels),
        ];
        var members = Grouping.Of(result.Clusters).Members();
        Column[] clusters =
        [
            Column.Fixed("stability", result.Stability, 4),
            Column.Fixed("confidence", Array.ConvertAll(members, own => own.Average(cell => (double)result.Confidence[cell])), 4),
            ResultTables.Labels("coarse", result.Coarse.Labels),
            Column.Whole(
                "fine_clusters", Array.ConvertAll(members, own => own.Select(cell => fine.Labels[cell]).Distinct().Count())),
        ];
        var resolutions = new Table("resolutions.tsv",
        [
            Column.Significant("resolution", Found.Ladder, 4),
            Column.Whole("clusters", Array.ConvertAll(Found.Agreements, agreement => agreement.Clusters)),
            Column.Fixed("stability", Array.ConvertAll(Found.Agreements, agreement => agreement.Stability), 4),
            Column.Fixed("weight", Array.ConvertAll(Found.Agreements, agreement => agreement.Weight), 4),
        ]);
        string[] warnings = result.Supported > 1 ? []
            : result.Clusters.Clusters == 1 ? [OnePopulation]
            : [$"{OnePopulation} They were split only because of --k."];
        Table[] bins = result.Cells is null ? [] : [ResultTables.CellCoClustering(result.Cells)];
        return new(
            cells, clusters, [ResultTables.CoClustering(result.CoClustering), .. bins, resolutions],
            new([new("coarseClusters", result.Coarse.Clusters), new("fineClusters", fine.Groups),
                new("supportedClusters", result.Supported)], warnings))
        {
            Report = ConsensusReport.Of(Options, Found.Ladder, result),
        };
    }
}
