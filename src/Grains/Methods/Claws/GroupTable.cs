using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Claws;

/// <summary>groups.tsv. Its rows go by cluster, because charts give out colours in the order of the rows.</summary>
internal static class GroupTable
{
    public static Table Of(Grouping groups, Grouping clusters, string[] medoids)
    {
        var clusterOf = groups.Commonest(clusters).Labels;
        int[] rows = [.. Arrays.Sequence(groups.Groups).OrderBy(group => clusterOf[group])];
        return new("groups.tsv",
        [
            ResultTables.Labels("group", rows), ResultTables.Labels("cluster", Arrays.Gather<int>(clusterOf, rows)),
            Column.Whole("size", Arrays.Gather<int>(groups.Sizes(), rows)),
            Column.Text("medoid", Arrays.Gather<string>(medoids, rows)),
        ]);
    }
}
