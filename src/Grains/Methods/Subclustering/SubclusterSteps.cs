using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Graphs;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Subclustering;

[Kind("walk-group", 1)]
internal sealed record WalkGroup(Artifact<Points> Points, int Neighbours) : ReplicateStep<Grouping>
{
    protected override Grouping Run(StepContext context)
    {
        var points = context.Load(Points);
        return Grouping.Of(WorkingMemory.With(Walktrap.Bytes(points.Count), () => QuickCluster.Cluster(points, Neighbours)));
    }
}
