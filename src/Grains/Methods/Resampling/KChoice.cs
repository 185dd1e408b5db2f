using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Resampling;
using ScClust.Numerics.Sampling;

namespace ScClust.Grains.Methods.Resampling;

/// <summary><see cref="ChoiceOfK"/>, fanned out.</summary>
internal static class KChoice
{
    // The data and each null must be resampled alike, so all are held to this size. It is enough to tell them apart.
    private const int Cells = 1000, CellsPerCluster = 10, MostReplicates = 20;

    /// <summary>Null if there is nothing to choose, or no null can be made.</summary>
    public static async Task<Recommendation?> AgainstNullsAsync(
        JobContext job, ResampledInput input, int cells, VariantChoice choice, Variant[] variants, ResamplingRequest request)
    {
        var (options, voting) = (request.Resampling, Slice.Voting(variants));
        if (input.Features is null || request.Nulls == 0 || options.Ks.Length == 1 || voting.Length == 0) return null;
        var size = (int)Math.Min(cells, Math.Max(Cells, CellsPerCluster * options.Ks.Max() / options.Share));
        var sets = await job.StageAsync(
            "Choice of k", job => Task.WhenAll(Enumerable.Range(0, request.Nulls + 1).Select(set => Task.WhenAll(
            voting.Select(async variant => (await job.FetchAsync(new ResampleNull(
                input.Features, size, set, choice, variant, options, Math.Min(request.Replicates, MostReplicates)))).ByK)))));
        return ChoiceOfK.Recommend(options.Ks, sets[0], sets[1..]);
    }

    public static Recommendation WithoutNulls(SliceSummary[] slices, Variant[] variants, ResamplingRequest request)
    {
        var (ks, voting) = (request.Resampling.Ks, Slice.Voting(variants));
        if (ks is [var only]) return new(only, $"k = {only} is the only one that was tried.", []);
        if (voting.Length == 0)
        {
            var nearest = ks.MinBy(k => Math.Abs(k - slices[^1].Fits.Clusters));
            return new(nearest,
                $"k = {nearest} is nearest to the mean number of clusters in a subsample, {slices[^1].Fits.Clusters:F1}.", []);
        }
        var lowest = ChoiceOfK.ByLowestPac(ks, Array.ConvertAll(voting, variant =>
            Array.ConvertAll(
                slices[(variant * ks.Length)..][..ks.Length], slice => slice.Pairs.Pac(request.Lower, request.Upper))));
        return new(lowest, lowest == 1
            ? "No k can be judged: no two cells were ever put together."
            : $"k = {lowest} has the lowest PAC. It was not compared with a null, "
                + "and PAC tends to fall with k even without clusters.", []);
    }
}

/// <summary>The classes of a slice, or one class where there is no structure. Part 0 holds the labels alone.</summary>
[Kind("chosen-classes", 1)]
internal sealed record ChosenClasses(Artifact<SliceSummary>? Slice, CellSample Sample) : GatherStep<Labelled>
{
    protected override Labelled Run(StepContext context)
    {
        var found = Slice is null
            ? Sample.Extend(context, new int[Sample.Count], [.. Enumerable.Repeat(1f, Sample.Count)])
            : context.Load(context.Load(Slice).Classes).Found;
        context.SavePart(0, found.Clusters);
        return found;
    }
}

internal sealed record Qualities(Quality[] ByK);

/// <summary>Set 0 is a random sample of the cells, and each other set a cloud that is like it.</summary>
[Kind("resample-null", 2)]
internal sealed record ResampleNull(
    Artifact<Observations> Features, int Cells, int Set, VariantChoice Variants, int Variant,
    ResamplingOptions Options, int Count)
    : ReplicateStep<Qualities>
{
    protected override Qualities Run(StepContext context)
    {
        var (all, variant) = (context.Load(Features), Variants.Find(context.Additions)[Variant]);
        var cells = all.Subset(new SeededRandom(Options.Seed, "null sample").Sample(all.Count, Cells));
        if (Set > 0) cells = NullData.Like(cells).Draw(Cells, Options.Seed, Set);
        ReplicateResult[] replicates =
            [.. Enumerable.Range(0, Count).Select(replicate => Replicates.Run(cells, [variant], Options, replicate))];
        return new([.. Options.Ks.Select((_, at) => Quality.Of(Replicates.Slice(replicates, 0, at)))]);
    }
}
