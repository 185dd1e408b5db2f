using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Claws;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Claws;

internal sealed record Dealt(int Hands);

/// <summary>Joins lists and cuts them anew: part i has <c>Sizes[i]</c> candidates.</summary>
[Kind("deal-candidates", 1)]
internal sealed record DealCandidates(Artifact<Candidates>[] Lists, int[] Sizes, Shuffle? Shuffle) : GatherStep<Dealt>
{
    protected override Dealt Run(StepContext context)
    {
        var all = Candidates.Concat([.. context.LoadEach(Lists)]);
        var (order, start) = (all.Order(Shuffle?.Stream()), 0);
        for (var hand = 0; hand < Sizes.Length; hand++) context.SavePart(hand, all.Subset(order[start..(start += Sizes[hand])]));
        return new(Sizes.Length);
    }
}

/// <summary>Some groups of one round.</summary>
[Kind("medoid-round", 1)]
internal sealed record MedoidRound(Artifact<Candidates> List, int[] Sizes, MedoidRounds Rounds) : ReplicateStep<Candidates>
{
    protected override Candidates Run(StepContext context) => Rounds.Round(context.Load(List), Sizes);
}

/// <summary>All remaining rounds, on lists that are short enough for one step.</summary>
[Kind("reduce-candidates", 1)]
internal sealed record ReduceCandidates(Artifact<Candidates>[] Lists, MedoidRounds Rounds, Shuffle? Shuffle)
    : ReplicateStep<Candidates>
{
    protected override Candidates Run(StepContext context)
    {
        var all = Candidates.Concat([.. context.LoadEach(Lists)]);
        return Rounds.Reduce(all.Subset(all.Order(Shuffle?.Stream())));
    }
}

/// <summary>Items in groups around their nearest medoids. A medoid that has none makes no group.</summary>
/// <param name="Medoids">The medoid of each group, as a place among all items.</param>
/// <param name="Labels">The group of each item.</param>
/// <param name="Synchrones">Of the groups.</param>
/// <param name="Sums">Their sums alone.</param>
internal sealed record MedoidGroups(
    int[] Medoids, Artifact<Grouping> Labels, Artifact<Synchrones> Synchrones, Artifact<Observations> Sums);

/// <summary>Part 0 of each share has the labels of its items.</summary>
[Kind("gather-groups", 1)]
internal sealed record GatherGroups(Artifact<Synchrones>[] Shares, int[] Medoids) : GatherStep<MedoidGroups>
{
    protected override MedoidGroups Run(StepContext context)
    {
        var all = Synchrones.Merge(context.LoadEach(Shares));
        var filled = all.Filled();
        var labels = Arrays.Concat(context.LoadEach(Shares.Select(share => share.Part<Grouping>(0))).Select(own => own.Labels));
        foreach (ref var label in labels.AsSpan()) label = Array.BinarySearch(filled, label);
        var groups = all.Subset(filled);
        return new(
            Arrays.Gather<int>(Medoids, filled), context.SavePart(0, new Grouping(filled.Length, labels)),
            context.SavePart(1, groups),
            context.SavePart(2, groups.Sums));
    }
}
