using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Reduction;

internal sealed record CovariateOptions
{
    public const string Mito = "mito", Total = "total", Genes = "genes", Cycle = "cell-cycle";

    /// <summary>The words above, or columns of the metadata.</summary>
    public string[]? Regress { get; init; }

    public CellCycleGenes? CellCycle { get; init; }
}

/// <summary>Each covariate's value for all cells.</summary>
internal sealed record CellCovariates(double[][] Values);

/// <summary>Scores the cell cycle, and gathers what is to be regressed out.</summary>
internal static class CovariateSteps
{
    public static async Task<Prepared> AddAsync(JobContext job, Prepared cells)
    {
        var (options, data) = (cells.Options.Covariates, cells.Data);
        var cycle = options.CellCycle is not { } genes ? null : await job.StageAsync("Cell cycle", async job =>
        {
            var values = cells.Through(cells.Genes.Values);
            var modules = await job.RunAsync(new DrawCycleControls(
                await GroupMoments.RunAsync(job, values, cells.Kept), data.GeneNames, cells.Quality?.Genes, genes,
                cells.Options.Seed));
            var scores = await job.RunAllAsync(values.Blocks().Select(block => new ScoreCycle(block, modules)));
            return await job.RunAsync(new CallPhases(scores, modules, cells.Kept.Labels));
        });
        return cells with
        {
            Supplements = cycle is null ? cells.Supplements : [.. cells.Supplements, cycle],
            Covariates = options.Regress is not { } names ? null : await job.RunAsync(
                new GatherCovariates(names, cells.Quality?.Metrics, cycle, data.Metadata, data.CellNames, cells.Kept.Labels)),
        };
    }
}

internal sealed record CycleModules(ModuleScore[] Phases, string[] Warnings);

[Kind("draw-cycle-controls", 1)]
internal sealed record DrawCycleControls(
    Artifact<GeneMoments> Moments, Artifact<GeneNames> Names, Artifact<GeneList>? Among, CellCycleGenes Genes, long Seed)
    : GatherStep<CycleModules>
{
    protected override CycleModules Run(StepContext context)
    {
        var (names, warnings) = (context.Load(Names), new List<string>());
        var rows = Among is null ? Arrays.Sequence(names.Ids.Length) : context.Load(Among).Rows;
        var index = new GeneIndex(Arrays.Gather<string>(names.Ids, rows), Arrays.Gather<string>(names.Symbols, rows));
        int[][] lists =
            [new NamedGenes("S", Genes.S).Rows(index, warnings), new NamedGenes("G2/M", Genes.G2M).Rows(index, warnings)];
        var (means, options) = (Arrays.Gather<double>(context.Load(Moments).Means, rows), new ModuleOptions(Seed: Seed));
        return new(
            [
                .. lists.Select(
                    list => ModuleScore.Draw(means, list, options with { ControlsPerGene = lists.Min(own => own.Length) }))
                    .Select(own => new ModuleScore(Arrays.Gather<int>(rows, own.Genes), Arrays.Gather<int>(rows, own.Controls))),
            ],
            [.. warnings]);
    }
}

[Kind("score-cycle", 2)]
internal sealed record ScoreCycle(CellBlock Block, Artifact<CycleModules> Modules) : BlockStep<CellCovariates>(Block)
{
    protected override CellCovariates Run(StepContext context) =>
        new(Array.ConvertAll(context.Load(Modules).Phases, phase => phase.Of(Block.Open(context))));
}

[Kind("call-phases", 1)]
internal sealed record CallPhases(Artifact<CellCovariates>[] Blocks, Artifact<CycleModules> Modules, Artifact<Grouping> Kept)
    : GatherStep<Supplement>
{
    protected override Supplement Run(StepContext context)
    {
        var (blocks, kept) = (context.LoadEach(Blocks).ToList(), context.Load(Kept).Labels);
        double[] Scores(int phase) =>
            [.. blocks.SelectMany(block => block.Values[phase]).Select((score, cell) => kept[cell] < 0 ? double.NaN : score)];
        double[] s = Scores(0), g2m = Scores(1);
        return new(new Remarks([], context.Load(Modules).Warnings))
        {
            CellColumns =
            [
                Column.Fixed("s_score", s, 4), Column.Fixed("g2m_score", g2m, 4),
                Column.Text(
                    "phase", [.. s.Zip(g2m, (one, other) => double.IsNaN(one) ? "NA" : ModuleScore.CellCyclePhase(one, other))]),
            ],
            Methods = "Cells were scored for the S and G2/M genes against control genes of the same abundance.",
        };
    }
}

/// <summary>
/// Each covariate is centred on the kept cells, which keeps the normal equations well conditioned. Others get 0.
/// </summary>
[Kind("gather-covariates", 1)]
internal sealed record GatherCovariates(
    string[] Names, Artifact<RnaMetrics>? Metrics, Artifact<Supplement>? Cycle, Artifact<Table> Table, Artifact<CellNames> Cells,
    Artifact<Grouping> Kept) : GatherStep<CellCovariates>
{
    protected override CellCovariates Run(StepContext context)
    {
        var kept = context.Load(Kept);
        var cells = kept.Members()[0];
        return new([.. Names.SelectMany(name => Find(context, name).Select(all =>
        {
            Metadata.Require(
                cells.Where(cell => !double.IsFinite(all[cell])), "a number", name, "--regress", () => context.Load(Cells).Names);
            var own = Arrays.Gather<double>(all, cells);
            if (own.Min() == own.Max())
                throw new InputException(
                    $"'{name}' is the same in every cell, so there is nothing to regress out. "
                    + (name == CovariateOptions.Mito ? "Add --mito-genes FILE." : "Leave it out of --regress."));
            Numerics.Kernels.Rows.Centre(own);
            return kept.Spread(own, 0);
        }))]);
    }

    private double[][] Find(StepContext context, string name) => name switch
    {
        CovariateOptions.Cycle when Cycle is null =>
            throw new InputException("--regress cell-cycle needs the genes of each phase. Add --cell-cycle-genes FILE."),
        CovariateOptions.Cycle => Array.ConvertAll(context.Load(Cycle).CellColumns[..2], column => column.Numbers),
        CovariateOptions.Mito when Metrics is not null => [context.Load(Metrics).MitochondrialShares],
        CovariateOptions.Total when Metrics is not null => [context.Load(Metrics).Totals],
        CovariateOptions.Genes when Metrics is not null => [[.. context.Load(Metrics).Detected]],
        _ => [Metadata.Numbers(Metadata.Find(context.Load(Table), name, "--regress"))],
    };
}
