using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>What the consensus matrix of one slice comes to.</summary>
/// <param name="Name">The slice's.</param>
/// <param name="K">The slice's.</param>
/// <param name="Pairs">The distribution of its values.</param>
/// <param name="Classes">Cut from it.</param>
/// <param name="Sizes">Of the classes.</param>
/// <param name="Consensus">Within each class.</param>
/// <param name="Fits">How the fits went.</param>
/// <param name="Items">Its rows of item_consensus.tsv.</param>
/// <param name="Labels">Its rows of replicates.tsv; none for a pool.</param>
internal sealed record SliceSummary(
    string Name, int K, PairHistogram Pairs, Artifact<SliceClasses> Classes, int[] Sizes, double[] Consensus, FitTally Fits,
    Artifact<TableRows> Items, Artifact<TableRows>[] Labels)
{
    // About half a second of comparing labels.
    private const double LabelPairsPerStep = 2e10;

    public static async Task<Artifact<SliceSummary>> RunAsync(
        JobContext job, Slice slice, CellSample sample, Artifact<CellNames> names, ResamplingRequest request, bool first)
    {
        var cells = sample.Count;
        var parts = (int)Math.Clamp((double)cells * cells * slice.Clusterings / LabelPairsPerStep, 1, 256);
        var cutting = job.RunAsync(new CutClasses(slice, sample, request.Tree, request.Resampling.Seed));
        var pairs = job.RunAllAsync(Enumerable.Range(0, parts).Select(part => new CountPairs(slice, cells, part, parts)));
        var classes = await cutting;
        var items =
            await job.RunAllAsync(Enumerable.Range(0, parts).Select(part => new MeasureItems(slice, classes, part, parts)));
        return await job.RunAsync(
            new SummariseSlice(slice, classes, await pairs, items, sample, names, request.Resampling.Ks.Max(), first));
    }
}

/// <summary>The fits that failed; and of the others, the mean number of clusters and share of cells left out.</summary>
internal sealed record FitTally(int Count, int Failed, double Clusters, double LeftOut);

/// <summary>Consensus classes, and <see cref="ConsensusLabels.Sampled"/>.</summary>
internal sealed record SliceClasses(Labelled Found, int InTree);

[Kind("cut-classes", 1)]
internal sealed record CutClasses(Slice Slice, CellSample Sample, ClassTree Tree, long Seed) : CoClusteringStep<SliceClasses>
{
    protected override SliceClasses Run(StepContext context)
    {
        var classes = Slice.With(
            context, Sample.Count, DistanceMatrix.Bytes(Math.Min(Sample.Count, ConsensusClasses.MaxPatterns)),
            labels => Tree == ClassTree.Rows
                ? ConsensusClasses.ByRows(labels, Slice.K, Seed)
                : ConsensusClasses.ByConsensus(labels, Slice.K, Seed));
        return new(Sample.Extend(context, PartialLabels.Of(classes.Classes), classes.Confidence), classes.Sampled);
    }
}

[Kind("count-pairs", 1)]
internal sealed record CountPairs(Slice Slice, int Cells, int Part, int Parts) : CoClusteringStep<PairHistogram>
{
    protected override PairHistogram Run(StepContext context) =>
        Slice.With(context, Cells, 0, labels => PairHistogram.Count(LabelPatterns.Of(labels), Part, Parts));
}

/// <summary>The item consensus of a run of cells, cell after cell.</summary>
[Kind("measure-items", 1)]
internal sealed record MeasureItems(Slice Slice, Artifact<SliceClasses> Classes, int Part, int Parts)
    : CoClusteringStep<CellValues>
{
    protected override CellValues Run(StepContext context)
    {
        var classes = context.Load(Classes).Found.OfSample;
        var cells = classes.Labels.Length;
        var own = Arrays.Sequence(cells)[(Part * cells / Parts)..((Part + 1) * cells / Parts)];
        return new(Slice.With(context, cells, 0, labels => ItemConsensus.Of(labels, classes, own).Values));
    }
}

[Kind("summarise-slice", 1)]
internal sealed record SummariseSlice(
    Slice Slice, Artifact<SliceClasses> Classes, Artifact<PairHistogram>[] Pairs, Artifact<CellValues>[] Items, CellSample Sample,
    Artifact<CellNames> Names, int LargestK, bool First) : GatherStep<SliceSummary>
{
    private const int LabelsPerPiece = 1 << 21;

    protected override SliceSummary Run(StepContext context)
    {
        var (found, names, fits) = (context.Load(Classes).Found, Sample.Names(context, Names), Slice.Fits(context));
        var classes = found.OfSample;
        var items =
            new Observations(Math.Max(1, classes.Clusters), Arrays.Concat(context.LoadEach(Items).Select(part => part.Values)));
        Column[] itemColumns =
        [
            .. Keys(names), ResultTables.Labels("class", PartialLabels.Of(classes)),
            .. Enumerable.Range(0, LargestK).Select(with => Column.Fixed(
                $"with_{with + 1}",
                names.Select((_, cell) => with < classes.Clusters ? items[cell][with] : double.NaN).ToArray(), 4)),
        ];
        var runs = Slice.Pooled ? [] : Arrays.Sequence(names.Length).Chunk(LabelsPerPiece / fits.Length);
        Artifact<TableRows>[] labels = [.. runs.Select((cells, run) => context.SavePart(run + 1, TableRows.Of(
            [
                .. Keys(Arrays.Gather<string>(names, cells)),
                .. fits.Select((fit, at) => ResultTables.Labels(
                    $"R{at + 1}", Array.ConvertAll(cells, cell => PartialLabels.Of(fit.Clustering.Labels[cell])))),
            ],
            First && run == 0)))];

        var done = Array.FindAll(fits, fit => !fit.Failed);
        var tally = new FitTally(
            fits.Length, fits.Length - done.Length, EnsembleOutput.Mean(done.Select(fit => (double)fit.Clustering.Clusters)),
            EnsembleOutput.Mean(done.Select(fit => fit.LeftOut)));
        return new(
            Slice.Name, Slice.K, PairHistogram.Sum(context.LoadEach(Pairs)), Classes, found.Clusters.Sizes(),
            classes.Clusters == 0 ? [] : ItemConsensus.OfClasses(items, classes), tally,
            context.SavePart(0, TableRows.Of(itemColumns, First)), labels);
    }

    private Column[] Keys(string[] cells) =>
    [
        Column.Text("cell", cells), Column.Text("algorithm", Array.ConvertAll(cells, _ => Slice.Name)),
        Column.Whole("k", Array.ConvertAll(cells, _ => Slice.K)),
    ];
}
