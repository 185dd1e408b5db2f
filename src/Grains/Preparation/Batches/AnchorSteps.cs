using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Integration.Anchors;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Batches;

[Kind("find-anchors", 1)]
internal sealed record FindAnchors(GroupValues First, GroupValues Second, AnchorOptions Options, long Seed, bool Scale)
    : ReplicateStep<AnchorSet>
{
    protected override AnchorSet Run(StepContext context) =>
        AnchorSearch.Find(First.Open(context), Second.Open(context), Options, Seed, Scale);
}

internal sealed record MergePlan(SampleMerge[] Merges);

/// <summary>Part 0 is the <see cref="Supplement"/> of the integration.</summary>
[Kind("order-merges", 1)]
internal sealed record OrderMerges(PairAnchors[] Pairs, Factor Batches, AnchorOptions Options) : GatherStep<MergePlan>
{
    protected override MergePlan Run(StepContext context)
    {
        var found = Pairs.ToDictionary(pair => (pair.First, pair.Second), pair => context.Load(pair.Anchors));
        var merges = MergeOrder.Of(Batches.Cells.Sizes, (first, second) => found[(first, second)].Scores.Length);
        var warnings = new List<string>();
        foreach (var (reference, query) in merges)
        {
            var holders =
                query.Sum(
                    own => reference.SelectMany(other => own < other ? found[(own, other)].First : found[(other, own)].Second)
                        .Distinct().Count());
            var names = string.Join(", ", query.Select(own => InputFile.Quote(Batches.Names[own])));
            if (holders < 3)
                throw new InputException(
                    $"Only {holders} cells of {names} have an anchor in the batches they should join; "
                    + "they may share no cell type. "
                    + "Try --k-filter 0 or another --integrate.");
            if (holders <= Options.KWeight)
                warnings.Add($"Only {holders} cells of {names} hold an anchor, so {holders - 1} anchors correct each cell, "
                    + $"not {Options.KWeight}.");
        }
        Table table = new("anchors.tsv",
        [
            Column.Text("first", [.. Pairs.Select(pair => Batches.Names[pair.First])]),
            Column.Text("second", [.. Pairs.Select(pair => Batches.Names[pair.Second])]),
            Column.Whole("anchors", [.. Pairs.Select(pair => found[(pair.First, pair.Second)].Scores.Length)]),
        ]);
        context.SavePart(0, new Supplement(new Remarks([], [.. warnings]))
        {
            Tables = [table],
            Methods = $"Before that, the {Batches.Names.Length} batches were integrated by anchors in "
                + $"{Options.Dimensions} canonical "
                + "dimensions (Stuart et al. 2019).",
            Sections = [new("anchors", "Anchors between batches", "Few anchors mean few shared cell types.", SectionKind.Table,
                table.FileName)],
        });
        return new(merges);
    }
}

/// <summary>The cells of some batches, as one group.</summary>
[Kind("select-batches", 1)]
internal sealed record SelectBatches(Artifact<Grouping> Batches, int[] Wanted) : GatherStep<Groups>
{
    protected override Groups Run(StepContext context) =>
        Groups.Save(context, 0,
            new(1, Array.ConvertAll(context.Load(Batches).Labels, batch => Wanted.Contains(batch) ? 0 : Grouping.None)));
}

/// <param name="Batches">Of all cells.</param>
/// <param name="Query">The batches that move.</param>
/// <param name="Sides">The cells of this merge.</param>
/// <param name="Points">Their components.</param>
internal sealed record MergeBasis(Artifact<Grouping> Batches, int[] Query, Artifact<Grouping> Sides, Artifact<Points> Points)
{
    public Points Place(StepContext context, int[] cells)
    {
        var members = context.Load(Sides).Members()[0];
        return context.Load(Points).Subset(Array.ConvertAll(cells, cell => Array.BinarySearch(members, cell)));
    }

    public int[] Moving(StepContext context, int start, int count)
    {
        var batches = context.Load(Batches).Labels;
        return [.. Enumerable.Range(start, count).Where(cell => Query.Contains(batches[cell]))];
    }
}

/// <summary>Numbers the anchors' cells as the input does. Part 0 counts the moving cells of each chunk.</summary>
[Kind("index-anchors", 1)]
internal sealed record IndexAnchors(MergeBasis Basis, PairAnchors[] Pairs, AnchorOptions Options, long Seed)
    : GatherStep<AnchorWeights>
{
    protected override AnchorWeights Run(StepContext context)
    {
        var batches = context.Load(Basis.Batches);
        var (members, layout) = (batches.Members(), new ChunkLayout(batches.Labels.Length));
        var sets = Array.ConvertAll(Pairs, pair =>
        {
            var own = context.Load(pair.Anchors);
            int[] first = Arrays.Gather<int>(members[pair.First], own.First),
                second = Arrays.Gather<int>(members[pair.Second], own.Second);
            return Basis.Query.Contains(pair.Second) ? new AnchorSet(first, second, own.Scores) : new(second, first, own.Scores);
        });
        context.SavePart(0, new GroupCounts(
            [.. Enumerable.Range(0, layout.Count).Select(
                chunk => Basis.Moving(context, layout.Start(chunk), layout.Length(chunk)).Length)]));
        return AnchorWeights.Build(
            new(Arrays.Concat(sets.Select(set => set.First)), Arrays.Concat(sets.Select(set => set.Second)),
                Arrays.Concat(sets.Select(set => set.Scores))),
            cells => Basis.Place(context, cells), Options, Seed);
    }
}

/// <summary>The block again, with its moving cells corrected and therefore dense.</summary>
[Kind("correct-block", 1)]
internal sealed record CorrectBlock(
    CellBlock Block, Expression All, MergeBasis Basis, Artifact<AnchorWeights> Weights, double SdWeight)
    : BlockStep<PackedColumns>(Block)
{
    protected override PackedColumns Run(StepContext context)
    {
        var (values, moving) = (Block.Open(context), Basis.Moving(context, Block.Start, Block.Cells));
        var own = Array.ConvertAll(moving, cell => cell - Block.Start);
        var corrected = context.Load(Weights).Of(Basis.Place(context, moving), SdWeight).AddTo(
            Points.OfColumns(values, own),
            All.Blocks().Select(block => (block.Start, block.Cells, (Func<Matrix>)(() => block.Open(context)))));
        var order = Arrays.Sequence(Block.Cells);
        foreach (var (place, cell) in own.Index()) order[cell] = Block.Cells + place;
        return PackedColumns.Of(new[] { values, corrected.AsMatrix() }.Bind(Axis.Columns).Subset(Axis.Columns, order));
    }
}
