using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Leaders;

[Kind("draw-clusters", 1)]
internal sealed record DrawClusters(Artifact<UnitSurvey> Survey, int K, LeadersStart Start, long Seed, int Restart)
    : GatherStep<Grouping>
{
    protected override Grouping Run(StepContext context) =>
        LeadersSearch.StartingClusters(context.Load(Survey).Hashes, K, Start, new(Seed, "leaders", Restart));
}

[Kind("sum-units", 1)]
internal sealed record SumUnits(
    UnitSpan Span, Artifact<Grouping> Clusters, int First, int Count, int Components, ErrorMeasure Measure)
    : SpanStep<LeadersPass>(Span)
{
    protected override LeadersPass Run(StepContext context)
    {
        var (k, labels) = context.Load(Clusters);
        return LeadersPass.Of(Span.Open(context), labels[First..(First + Count)], k, Components, Measure);
    }
}

[Kind("assign-units", 1)]
internal sealed record AssignUnits(UnitSpan Span, Artifact<LeadersSearch> Search, LeadersOptions Options)
    : SpanStep<LeadersPass>(Span)
{
    protected override LeadersPass Run(StepContext context) =>
        LeadersPass.Assign(Span.Open(context), context.Load(Search).Leaders, Options);
}

/// <summary>Gives a row for each component of the range.</summary>
[Kind("find-medians", 1)]
internal sealed record FindMedians(UnitSpan All, Artifact<LeadersPass>[] Passes, int First, int Count)
    : ReplicateStep<Observations>
{
    protected override Observations Run(StepContext context)
    {
        var pass = LeadersPass.Join(context.LoadEach(Passes));
        return LeadersPass.Medians(All.Open(context), pass.Labels, pass.Sums.Sizes.Length, First, Count).Transposed();
    }
}

/// <summary>The reduction of one iteration; without a search, of the starting clusters.</summary>
[Kind("move-leaders", 1)]
internal sealed record MoveLeaders(
    Artifact<LeadersSearch>? Search, Artifact<LeadersPass>[] Passes, Artifact<Observations>[] Medians, LeadersOptions Options)
    : GatherStep<Restart>
{
    protected override Restart Run(StepContext context)
    {
        var (_, errors, sums) = LeadersPass.Join(context.LoadEach(Passes));
        Observations Best() => Medians is []
            ? sums.Leaders(Options.Measure)
            : new Observations(
                sums.Sizes.Length, Arrays.Concat(context.LoadEach(Medians).Select(range => range.Values))).Transposed();
        var next = Search is null
            ? LeadersSearch.From(Best())
            : context.Load(Search).After(sums.Sizes, Rows.Sum(errors), Best, Options);
        return new(next.State, next.Errors, context.SavePart(0, next), Passes);
    }
}

/// <summary>All iterations of one restart.</summary>
[Kind("search-span", 1)]
internal sealed record SearchSpan(UnitSpan All, Artifact<LeadersSearch> Start, LeadersOptions Options) : ReplicateStep<Restart>
{
    protected override Restart Run(StepContext context)
    {
        var (search, last) = LeadersPass.Search(All.Open(context), context.Load(Start).Leaders, Options);
        return new(search.State, search.Errors, context.SavePart(0, search), [context.SavePart(1, last)]);
    }
}
