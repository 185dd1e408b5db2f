using ScClust.Grains.Data;
using ScClust.Grains.Preparation;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Resampling;
using PreparationOptions = ScClust.Numerics.Resampling.PreparationOptions;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>What is resampled: features, or else distances.</summary>
internal sealed record ResampledInput(Artifact<Observations>? Features, Artifact<DistanceMatrix>? Distances, int FeatureCount);

[Kind("prepare-features", 2)]
internal sealed record PrepareFeatures(
    Artifact<Points> Points, CellSample Sample, PreparationOptions? Preparation, VariantChoice Variants,
    ResamplingOptions Options)
    : GatherStep<ResampledInput>
{
    protected override ResampledInput Run(StepContext context)
    {
        // No input has missing values, so preparation keeps every cell.
        var cells = Observations.Of(Sample.Of(context, context.Load(Points)));
        if (Preparation is not null) cells = Numerics.Resampling.Preparation.Apply(cells, Preparation, Options.Seed).Cells;
        ResamplingLimits.RequireValues(cells, Variants.Find(context.Additions), Options);
        return new(context.SavePart(0, cells), null, cells.Features);
    }
}

internal sealed record FitBatch(ReplicateFit[] Fits);

/// <summary>Some replicates. There is a part for each variant and k, in that order.</summary>
[Kind("fit-replicates", 2)]
internal sealed record FitReplicates(
    ResampledInput Input, VariantChoice Variants, ResamplingOptions Options, int First, int Count, long Bytes)
    : ReplicateStep<GroupCounts>
{
    protected override GroupCounts Run(StepContext context)
    {
        var variants = Variants.Find(context.Additions);
        var (features, distances) = (Input.Features is null ? null : context.Load(Input.Features),
            Input.Distances is null ? null : context.Load(Input.Distances));
        var replicates = WorkingMemory.With(Bytes, () => Enumerable.Range(First, Count).Select(replicate => features is null
            ? Replicates.Run(distances!, variants, Options, replicate)
            : Replicates.Run(features, variants, Options, replicate)).ToArray());
        for (var part = 0; part < variants.Length * Options.Ks.Length; part++)
            context.SavePart(
                part, new FitBatch(Replicates.Slice(replicates, part / Options.Ks.Length, part % Options.Ks.Length)));
        return new([Count]);
    }
}

/// <summary>The replicates of one k, under one variant or pooled over several.</summary>
/// <param name="Name">The variant, or "all".</param>
/// <param name="K">The number of clusters.</param>
/// <param name="Batches">Results of <see cref="FitReplicates"/>.</param>
/// <param name="Parts">The parts of each that belong here.</param>
/// <param name="Clusterings">How many there are in all.</param>
/// <param name="Pooled">Whether other slices have the same labels.</param>
internal sealed record Slice(string Name, int K, Artifact<GroupCounts>[] Batches, int[] Parts, int Clusterings, bool Pooled)
{
    /// <summary>A label is held by column and by row, and twice more while rows are collapsed.</summary>
    public const int BytesPerLabel = 4 * sizeof(ushort);

    /// <summary>Each variant at each k, then, if there are several, their pool at each k.</summary>
    public static Slice[] All(Artifact<GroupCounts>[] batches, Variant[] variants, int[] ks, int replicates)
    {
        IEnumerable<Slice> Of(string name, int[] members, bool pooled) => ks.Select((k, at) =>
            new Slice(name, k, batches, Array.ConvertAll(members, variant => variant * ks.Length + at),
                members.Length * replicates, pooled));
        var voting = Voting(variants) is [_, ..] some ? some : Arrays.Sequence(variants.Length);
        return [.. variants.SelectMany((variant, at) => Of(variant.Name, [at], false)), .. variants.Length > 1
            ? Of("all", voting, true)
            : []];
    }

    /// <summary>The variants that heed k, and so have a say in it.</summary>
    public static int[] Voting(Variant[] variants) =>
        [.. Enumerable.Range(0, variants.Length).Where(at => variants[at].Clusterer.UsesK)];

    public ReplicateFit[] Fits(StepContext context) =>
        [.. context.LoadEach(Parts.SelectMany(part => Batches.Select(batch => batch.Part<FitBatch>(part))))
            .SelectMany(batch => batch.Fits)];

    public Clustering[] Labels(StepContext context) => Array.ConvertAll(Fits(context), fit => fit.Clustering);

    /// <summary>
    /// Works on the labels of so many cells once there is memory for them and for <paramref name="more"/> bytes.
    /// </summary>
    public T With<T>(StepContext context, int cells, long more, Func<Clustering[], T> work) =>
        WorkingMemory.With((long)BytesPerLabel * cells * Clusterings + more, () => work(Labels(context)));
}
