using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Members;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.Ensembles;

internal static class Sc3Steps
{
    /// <summary>The consensus matrix twice over, and the distances between its rows.</summary>
    public static long Bytes(int trained) => 5 * DistanceMatrix.Bytes(trained);

    public static async Task<Artifact<Member>> RunAsync(JobContext job, MemberInput input, MemberOptions options, long seed)
    {
        var planned = await job.RunAsync(new PlanSc3(input, options.GeneFilter, options.SvmMax, seed));
        if ((await job.LoadAsync(planned)).Labels is null) return planned;
        var plan = planned.Part<Sc3Plan>(0);
        var runs = await Task.WhenAll(Enum.GetValues<Sc3Distance>().Select(async distance =>
        {
            var loadings = await job.RunAsync(new TransformDistances(input, plan, distance));
            return await job.RunAllAsync(new[] { loadings, loadings.Part<Observations>(0) }.Select(
                (vectors, transform) => new DivideVectors(vectors, plan, seed, 2 * (int)distance + transform)));
        }));
        return await job.RunAsync(new ConcludeSc3(input, plan, Arrays.Concat(runs)));
    }
}

/// <summary>Unless the member is left out, it has no cells yet, and part 0 is the plan.</summary>
[Kind("plan-sc3", 1)]
internal sealed record PlanSc3(MemberInput Input, bool GeneFilter, int SvmMax, long Seed) : ReplicateStep<Member>
{
    protected override Member Run(StepContext context) => Member.Attempt(MemberKind.Sc3, () =>
    {
        context.SavePart(0, Sc3.Plan(Input.Open(context).Values, GeneFilter, SvmMax, Seed));
        return Member.Of(MemberKind.Sc3, [], "");
    });
}

/// <summary>The loadings; part 0 has the Laplacian's vectors.</summary>
[Kind("transform-distances", 1)]
internal sealed record TransformDistances(MemberInput Input, Artifact<Sc3Plan> Plan, Sc3Distance Distance)
    : ReplicateStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var plan = context.Load(Plan);
        return WorkingMemory.With(2 * DistanceMatrix.Bytes(plan.Trained.Length), () =>
        {
            var distances = Sc3.Distances(plan.Training(Input.Open(context).Values), Distance);
            context.SavePart(0, Sc3.Laplacian(distances, plan.Dimensions[^1]));
            return Sc3.Loadings(distances, plan.Dimensions[^1]);
        });
    }
}

[Kind("divide-vectors", 1)]
internal sealed record DivideVectors(Artifact<Observations> Vectors, Artifact<Sc3Plan> Plan, long Seed, int Index)
    : ReplicateStep<LabelMatrix>
{
    protected override LabelMatrix Run(StepContext context)
    {
        var (plan, vectors, random) = (context.Load(Plan), context.Load(Vectors), new SeededRandom(Seed, "sc3 k-means", Index));
        return new([.. plan.Dimensions.Select(count => Sc3.Divide(vectors, count, plan.K, random)).OfType<Clustering>()]);
    }
}

[Kind("conclude-sc3", 1)]
internal sealed record ConcludeSc3(MemberInput Input, Artifact<Sc3Plan> Plan, Artifact<LabelMatrix>[] Runs)
    : CoClusteringStep<Member>
{
    protected override Member Run(StepContext context) => Member.Attempt(MemberKind.Sc3, () =>
    {
        var (plan, values) = (context.Load(Plan), Input.Open(context).Values);
        var runs = Arrays.Concat(context.LoadEach(Runs).Select(own => own.Columns));
        return Member.Of(
            MemberKind.Sc3, WorkingMemory.With(Sc3Steps.Bytes(plan.Trained.Length), () => Sc3.Conclude(values, plan, runs)),
            $"SC3 took the consensus of {runs.Length} runs of k-means at k = {plan.K}, from {plan.Genes.Length:N0} genes"
            + (plan.Trained.Length < values.Columns ? $" and {plan.Trained.Length:N0} cells; an SVM labelled the others." : "."));
    });
}
