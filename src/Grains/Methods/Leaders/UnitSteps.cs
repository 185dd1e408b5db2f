using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Leaders;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Leaders;

/// <summary>The kept cells of consecutive blocks, as distributions.</summary>
internal sealed record UnitSpan(CellBlock[] Blocks, Artifact<Grouping> Kept, UnitOptions Options)
{
    /// <summary>Loads each block as it is reached.</summary>
    public IEnumerable<Units> Open(StepContext context)
    {
        var kept = context.Load(Kept);
        return Blocks.Select(block => new Units(block.Open(context), block.Members(kept)[0], Options));
    }
}

internal abstract record SpanStep<TResult>(UnitSpan Span) : ChunkStep<TResult> where TResult : class
{
    protected sealed override ArtifactKey Home() => Span.Blocks[0].Chunks[0].Key;
}

[Kind("survey-units", 1)]
internal sealed record SurveyUnits(UnitSpan Span, Artifact<CellNames> Names) : SpanStep<UnitSurvey>(Span)
{
    protected override UnitSurvey Run(StepContext context) =>
        UnitSurvey.Join([.. Span.Open(context).Zip(Span.Blocks, (units, block) => Survey(context, units, block))]);

    private UnitSurvey Survey(StepContext context, Units units, CellBlock block)
    {
        var survey = units.Survey();
        if (survey.FirstUnfit < 0) return survey;
        var name = context.Load(Names).Names[block.Start + block.Members(context.Load(Span.Kept))[0][survey.FirstUnfit]];
        throw new InputException(
            $"The unit {InputFile.Quote(name)} has a negative value or only zeros, so it is no distribution. Remove it, or give "
            + "frequencies; --add-count admits zeros.");
    }
}

/// <param name="Survey">Of all units.</param>
/// <param name="Sizes">The units of each span.</param>
/// <param name="NonZeros">Among all distributions.</param>
internal sealed record UnitCensus(Artifact<UnitSurvey> Survey, int[] Sizes, long NonZeros);

[Kind("check-units", 1)]
internal sealed record CheckUnits(Artifact<UnitSurvey>[] Spans, int K) : GatherStep<UnitCensus>
{
    protected override UnitCensus Run(StepContext context)
    {
        UnitSurvey[] spans = [.. context.LoadEach(Spans)];
        var all = UnitSurvey.Join(spans);
        if (all.Hashes.Distinct().Take(K).Count() is var distinct && distinct < K)
            throw new InputException(
                $"The {all.Hashes.Length:N0} units have {distinct} different distributions, too few for {K} leaders. "
                + "Ask for fewer.");
        return new(context.SavePart(0, all), Array.ConvertAll(spans, span => span.Hashes.Length), all.NonZeros);
    }
}

/// <summary>Leaders from the user's table, with the names of its components.</summary>
internal sealed record GivenLeaders(string[] Components, Observations Leaders);

[Kind("start-from-given", 1)]
internal sealed record StartFromGiven(GivenLeaders Given, Artifact<GeneNames> Names, UnitOptions Options) : GatherStep<Restart>
{
    protected override Restart Run(StepContext context)
    {
        var ids = context.Load(Names).Ids;
        var rows = Given.Components.Index().ToLookup(row => row.Item, row => row.Index);
        var order = ids.SequenceEqual(Given.Components)
            ? Arrays.Sequence(ids.Length)
            : [.. ids.Select(id => rows[id].ToArray() is [var row] ? row : -1)];
        if (Given.Components.Length != ids.Length || order.Contains(-1))
            throw new InputException(
                $"--centers has {Given.Components.Length:N0} rows for the input's {ids.Length:N0} components"
                + (Array.IndexOf(order, -1) is >= 0 and var lacking ? $", and not one for {InputFile.Quote(ids[lacking])}" : "")
                + ". Give a named row for each component and a column for each leader, as leaders.tsv has.");
        var units = Units.Of(Given.Leaders.Transposed().Subset(order).Transposed(), Options with { PseudoCount = 0 });
        var survey = units.Survey();
        if (survey.FirstUnfit >= 0)
            throw new InputException(
                $"Leader {survey.FirstUnfit + 1} of --centers has a negative value or only zeros. Give frequencies.");
        if (survey.Hashes.Distinct().Count() < units.Count)
            throw new InputException("Two leaders of --centers are the same distribution. Remove one.");
        return new(SearchState.Moving, [], context.SavePart(0, LeadersSearch.From(units.ToTable())), []);
    }
}
