using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Numerics.Normalisation.Scnorm;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation.Normalising;

/// <summary>SCnorm. Clustering takes log2(1 + x) of its normalised counts.</summary>
internal sealed record ScnormNormalise(ScnormOptions Options) : NormalisationMethod
{
    public const int MostK = 25;
    public const string Remedy = "SCnorm was made for deep full-length data; use --normalize scran or sctransform.";

    public string? Conditions { get; init; }

    /// <summary>One number, or one for each condition; by default the first that is enough.</summary>
    public int[]? K { get; init; }

    /// <summary>A larger condition is fitted on so many cells, spread evenly over its depths.</summary>
    public int FitCells { get; init; } = 5000;

    public bool ScaleBySpikes { get; init; }

    public bool ScaleWithZeros { get; init; }

    public override bool Accepts(ValueKind values) => values == ValueKind.Counts;

    public override Task<Normalised> FitAsync(JobContext job, Prepared cells) => job.StageAsync("SCnorm", async job =>
    {
        var conditions = await ReadFactor.OrWholeAsync(job, cells, Conditions, "--conditions");
        if (K is { Length: > 1 and var given } && given != conditions.Names.Length)
            throw new InputException(
                $"--scnorm-k has {given} numbers for {conditions.Names.Length} conditions. Give one, or one for each.");
        var totals = await FactorOptions.Totals.RunAsync(job, cells);
        var searches =
            await Task.WhenAll(conditions.Names.Select((_, condition) => SearchAsync(job, cells, conditions, condition, totals)));
        var counts = new ScnormCounts(Array.ConvertAll(searches, search => search.Model), totals, conditions.Cells.Labels);
        Artifact<Supplement>[] supplements = [await job.RunAsync(
            new DescribeScnorm(searches, Options.Threshold, cells.Quality!.Metrics, cells.Kept.Labels, cells.Data.GeneNames))];
        if (searches.Length > 1)
        {
            var scaled = await job.RunAsync(new ScaleConditions(
                counts.Models, await GroupMoments.RunAsync(job, cells.Through(counts), conditions.Cells),
                await job.RunAllAsync(
                    (await GeneBlock.OfAsync(job, cells.Counts(), cells.Kept)).Select(block => new NonZeroMedians(block))),
                ScaleWithZeros, ScaleBySpikes ? cells.Data.GeneNames : null));
            (counts, supplements) = (counts with
            {
                Models = [.. searches.Select((_, condition) => scaled.Part<ScnormModel>(condition))],
            }, [.. supplements, scaled]);
        }
        return new Normalised(
            new Logged(counts),
            "Counts were normalised by SCnorm, with a curve of depth for each group of genes, and analyses took log2(x + 1).")
        {
            Written = [counts],
            Supplements = supplements,
        };
    });

    private async Task<ScnormSearch> SearchAsync(
        JobContext job, Prepared cells, Factor conditions, int condition, Artifact<CellValues> totals)
    {
        var sample = await job.FetchAsync(new SampleByDepth(conditions.Cells.Labels, condition, totals, FitCells));
        var (blocks, basis) = (await GeneBlock.OfAsync(job, cells.Counts(), sample),
            new ScnormBasis(sample.Labels, totals, Options, cells.Options.Seed));
        async Task<Artifact<DepthSlopes>> SlopesAsync(Artifact<ScnormModel>? model, int k) =>
            await job.RunAsync(
                new JoinSlopes(await job.RunAllAsync(blocks.Select(block => new FitSlopes(block, basis, model, k)))));
        Task<CellValues> ModesAsync(Artifact<DepthSlopes> slopes) => job.LoadAsync(slopes.Part<CellValues>(0));

        var (raw, name) = (await SlopesAsync(null, 0), conditions.Names[condition]);
        var (genes, fixedK) = ((await job.LoadAsync(raw)).Kept().Length, K?[Math.Min(condition, K.Length - 1)]);
        var (where, most) = (Conditions is null ? "" : $" of {InputFile.Quote(name)}", genes / SlopeGroups.FewestGenes);
        if (most < (fixedK ?? 1))
            throw new InputException(
                $"Only {genes} genes{where} pass SCnorm's filter, and each of its groups needs {SlopeGroups.FewestGenes}. "
                + (most == 0 ? Remedy : "Lower --scnorm-k."));
        List<ScnormTrial> trials = [new(0, (await ModesAsync(raw)).Values)];
        for (var k = fixedK ?? 1; k <= MostK; k++)
        {
            var groups = await job.RunAsync(new GroupGenes(raw, k, cells.Options.Seed));
            var curves = await job.RunAllAsync(
                Enumerable.Range(0, (await job.LoadAsync(groups)).Groups)
                    .Select(group => new FitCurve(blocks, basis, raw, groups, group)));
            var model = await job.RunAsync(new AssembleScnorm(groups, curves));
            trials.Add(new(k, (await ModesAsync(await SlopesAsync(model, k))).Values));
            if (fixedK is not null || k == most || trials[^1].Modes.All(mode => Math.Abs(mode) <= Options.Threshold))
                return new(name, model, [.. trials]);
        }
        throw new InputException(
            $"Even {MostK} groups of genes{where} leave a dependence on depth. Raise --filter-cell-num or --thresh. {Remedy}");
    }
}

/// <summary>The modal slope of each tenth of the genes, with K groups; 0 stands for the raw counts.</summary>
internal sealed record ScnormTrial(int K, double[] Modes);

internal sealed record ScnormSearch(string Condition, Artifact<ScnormModel> Model, ScnormTrial[] Trials);

/// <summary>The cells that one condition is fitted on.</summary>
internal sealed record ScnormBasis(Artifact<Grouping> Cells, Artifact<CellValues> Totals, ScnormOptions Options, long Seed)
{
    public double[] Depths(Steps.StepContext context) => Array.ConvertAll(
        Numerics.Arrays.Gather<double>(context.Load(Totals).Values, context.Load(Cells).Members()[0]),
        Numerics.Arithmetic.PortableMath.Log);
}
