using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Normalisation.Scnorm;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>At most so many cells of one condition, evenly spaced by depth from its shallowest to its deepest.</summary>
[Kind("sample-by-depth", 1)]
internal sealed record SampleByDepth(Artifact<Grouping> Conditions, int Condition, Artifact<CellValues> Totals, int Count)
    : GatherStep<Groups>
{
    protected override Groups Run(StepContext context)
    {
        var totals = context.Load(Totals).Values;
        int[] cells = [.. context.Load(Conditions).Members()[Condition].OrderBy(cell => totals[cell])],
            labels = Array.ConvertAll(totals, _ => Grouping.None);
        for (long i = 0; i < Count; i++) labels[cells[i * (cells.Length - 1) / (Count - 1)]] = 0;
        return Groups.Save(context, 0, new(1, labels));
    }
}

/// <summary>The slopes of the raw counts, or with a model the median slopes of the normalised ones.</summary>
[Kind("fit-slopes", 1)]
internal sealed record FitSlopes(GeneBlock Block, ScnormBasis Basis, Artifact<ScnormModel>? Model, int K)
    : ReplicateStep<DepthSlopes>
{
    protected override DepthSlopes Run(StepContext context)
    {
        var (depths, model) = (Basis.Depths(context), Model is null ? null : context.Load(Model));
        var factors = Array.ConvertAll(model?.Curves ?? [], curve => Array.ConvertAll(depths, curve.At));
        return DepthSlopes.Of(
            Block.Open(context), depths, model is null ? Basis.Options : Basis.Options with { Tau = 0.5 },
            row => new(Basis.Seed, $"dither {K}", Block.Start + row),
            row => model?.GroupOf[Block.Start + row] is >= 0 and var group ? factors[group] : null);
    }
}

/// <summary>Part 0 holds the modes.</summary>
[Kind("join-slopes", 1)]
internal sealed record JoinSlopes(Artifact<DepthSlopes>[] Blocks) : GatherStep<DepthSlopes>
{
    protected override DepthSlopes Run(StepContext context)
    {
        var slopes = DepthSlopes.Concat([.. context.LoadEach(Blocks)]);
        context.SavePart(0, new CellValues(slopes.Modes()));
        return slopes;
    }
}

[Kind("group-genes", 1)]
internal sealed record GroupGenes(Artifact<DepthSlopes> Slopes, int K, long Seed) : GatherStep<Grouping>
{
    protected override Grouping Run(StepContext context) => SlopeGroups.Of(context.Load(Slopes), K, new(Seed, "slope groups", K));
}

[Kind("fit-curve", 1)]
internal sealed record FitCurve(
    GeneBlock[] Blocks, ScnormBasis Basis, Artifact<DepthSlopes> Slopes, Artifact<Grouping> Groups, int Group)
    : ReplicateStep<DepthCurve>
{
    protected override DepthCurve Run(StepContext context)
    {
        var members = context.Load(Groups).Members()[Group];
        var slopes = Arrays.Gather<double>(context.Load(Slopes).Slopes, members);
        var target = SlopeGroups.Target(slopes);
        var genes = Arrays.Gather<int>(members, SlopeGroups.Typical(slopes, target, Basis.Options.Share));
        var counts = Blocks.Select(block =>
            (Block: block, Rows: genes.Select(gene => gene - block.Start).Where(row => row >= 0 && row < block.Count).ToArray()))
            .Where(own => own.Rows is not []).Select(own =>
                (Matrix)own.Block.Open(context).Subset(Axis.Rows, own.Rows).ToCompressed(Axis.Rows)).ToArray().Bind(Axis.Rows);
        return DepthCurve.Choose(
            counts, Basis.Depths(context), target, Basis.Options, new(Basis.Seed, "dither curve", genes[0]), out _)
            ?? throw new InputException(
                $"SCnorm finds no acceptable curve for a group of {members.Length:N0} genes: most of their counts are 1. "
                + $"{ScnormNormalise.Remedy}");
    }
}

[Kind("assemble-scnorm", 1)]
internal sealed record AssembleScnorm(Artifact<Grouping> Groups, Artifact<DepthCurve>[] Curves) : GatherStep<ScnormModel>
{
    protected override ScnormModel Run(StepContext context) =>
        new(context.Load(Groups).Labels, [.. context.LoadEach(Curves)], Array.ConvertAll(context.Load(Groups).Labels, _ => 1.0));
}

[Kind("non-zero-medians", 1)]
internal sealed record NonZeroMedians(GeneBlock Block) : ReplicateStep<CellValues>
{
    protected override CellValues Run(StepContext context) => new(DepthSlopes.MediansOf(Block.Open(context)));
}

/// <summary>Part c is the model of condition c, on the common scale. Given names, only the spike-ins are compared.</summary>
[Kind("scale-conditions", 1)]
internal sealed record ScaleConditions(
    Artifact<ScnormModel>[] Models, Artifact<GeneMoments> Normalised, Artifact<CellValues>[] Medians, bool WithZeros,
    Artifact<GeneNames>? Names)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        int[]? spikes = Names is null
            ? null
            : [.. context.Load(Names).Symbols.Index().Where(gene => gene.Item.StartsWith("ERCC-", StringComparison.Ordinal))
                .Select(gene => gene.Index)];
        if (spikes is [])
            throw new InputException("--use-spikes needs genes named like ERCC-00002, and the input has none. Leave it out.");
        var (factors, withoutSpikes) =
            ScnormModel.AcrossConditions(context.Load(Normalised), CellValues.Join(context.LoadEach(Medians)), WithZeros, spikes);
        foreach (var (condition, model) in context.LoadEach(Models).Index())
            context.SavePart(condition, model with { GeneFactors = factors[condition] });
        return Supplement.Warning(withoutSpikes == 0
            ? []
            : [$"{withoutSpikes} of the 4 groups of expression have too few spike-ins, and were scaled by all their genes."]);
    }
}

/// <summary>scnorm.tsv with the evaluation of each K, and scnorm_genes.tsv with each gene's group.</summary>
[Kind("describe-scnorm", 1)]
internal sealed record DescribeScnorm(
    ScnormSearch[] Searches, double Threshold, Artifact<RnaMetrics> Metrics, Artifact<Grouping> Kept, Artifact<GeneNames> Names)
        : GatherStep<Supplement>
{
    private const int FewGenes = 100;

    protected override Supplement Run(StepContext context)
    {
        var rows = Searches.SelectMany(search => search.Trials.SelectMany(
            trial => trial.Modes.Select((mode, tenth) => (search.Condition, trial.K, Tenth: tenth + 1, Mode: mode)))).ToList();
        Table evaluation = new("scnorm.tsv",
        [
            Column.Text("condition", [.. rows.Select(row => row.Condition)]), Column.Whole("k", [.. rows.Select(row => row.K)]),
            Column.Whole("expression_tenth", [.. rows.Select(row => row.Tenth)]),
            Column.Fixed("modal_slope", rows.Select(row => row.Mode).ToArray(), 4),
        ]);
        Table genes = new("scnorm_genes.tsv",
        [
            Column.Text("gene", context.Load(Names).Symbols), Column.Text("id", context.Load(Names).Ids),
            .. Searches.Select(search => ResultTables.Labels($"group_{search.Condition}", context.Load(search.Model).GroupOf)),
        ]);
        List<string> warnings =
        [
            .. Searches.Where(search => search.Trials[^1].Modes.Any(mode => Math.Abs(mode) > Threshold)).Select(search =>
                $"With K = {search.Trials[^1].K}, genes of {InputFile.Quote(search.Condition)} still have a modal slope of "
                + $"{search.Trials[^1].Modes.MaxBy(Math.Abs):F2} on depth. {ScnormNormalise.Remedy}"),
        ];
        if (context.Load(Metrics)
            .Subset(context.Load(Kept).Members()[0]).Detected.Count(detected => detected <= FewGenes) is > 0 and var poor)
            warnings.Add($"{poor:N0} cells detect {FewGenes} genes or fewer, which SCnorm may not normalise well.");
        var section = new Section(
            "scnorm", "SCnorm's search for K", $"How much genes still follow depth, from the raw counts (K = 0) on. "
                + $"K is enough when all lines are within {Threshold} of 0.",
            SectionKind.Lines, evaluation.FileName)
        {
            X = "k",
            Y = "modal_slope",
            Colour = "expression_tenth",
            Panel = "condition",
            YMark = 0,
        };
        return Supplement.Warning(warnings) with { Tables = [evaluation, genes], Sections = [section] };
    }
}
