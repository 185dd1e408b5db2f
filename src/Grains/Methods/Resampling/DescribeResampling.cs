using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Consensus;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Resampling;

namespace ScClust.Grains.Methods.Resampling;

/// <summary>The columns, tables and remarks of resampling consensus.</summary>
/// <param name="Final">For each k, the slice whose classes are the result.</param>
/// <param name="Summaries">Of all slices, the final ones last.</param>
/// <param name="Sample">The cells that were clustered.</param>
/// <param name="Chosen">The recommended k.</param>
/// <param name="Found">The classes at that k.</param>
/// <param name="Request">The options.</param>
/// <param name="Matrices">Those that were asked for.</param>
[Kind("describe-resampling", 2)]
internal sealed record DescribeResampling(
    Slice[] Final, Artifact<SliceSummary>[] Summaries, CellSample Sample, Recommendation Chosen, Artifact<Labelled> Found,
    ResamplingRequest Request, LongTable[] Matrices)
    : GatherStep<MethodOutput>
{
    private const int HeatMapCells = 100;

    protected override MethodOutput Run(StepContext context)
    {
        SliceSummary[] slices = [.. context.LoadEach(Summaries)], final = slices[^Final.Length..];
        if (Array.TrueForAll(final, slice => slice.Fits.Failed == slice.Fits.Count))
            throw new InputException(
                "Every fit failed, as happens when fewer than k cells differ. Lower --k, or try other --algorithms.");
        SliceClasses[] classes = [.. context.LoadEach(final.Select(slice => slice.Classes))];
        var (at, found) = (Array.FindIndex(Final, slice => slice.K == Chosen.K), context.Load(Found));
        var shared = EnsembleOutput.Of(Final[Math.Max(at, 0)].Labels(context), found);
        return Sample.Disclose(context, new(
            [.. shared.CellColumns, .. Final.Zip(
                classes, (slice, own) => ResultTables.Labels($"k{slice.K}", own.Found.Clusters.Labels))],
            [.. shared.ClusterColumns, Column.Fixed("consensus", at >= 0 ? final[at].Consensus : [double.NaN], 4)],
            [
                .. shared.Tables, Pac(slices), Cdf(slices), ClassConsensus(slices), Choice(), HeatMaps(context, classes),
                ResamplingReport.Tracking(
                    Column.Whole("k", Request.Resampling.Ks), Array.ConvertAll(classes, own => own.Found.OfSample)),
            ],
            Remark(slices, classes.Max(own => own.InTree), found.Clusters.Groups))
        {
            LongTables =
            [
                new("replicates.tsv", [.. slices.SelectMany(slice => slice.Labels)]),
                new("item_consensus.tsv", Array.ConvertAll(slices, slice => slice.Items)), .. Matrices,
            ],
            Report = ResamplingReport.Of(
                Request, slices.Where(slice => slice.Labels.Length > 0).Select(slice => slice.Name).Distinct(), Chosen),
        });
    }

    private static Column[] Keys(SliceSummary[] rows) =>
        [Column.Text("algorithm", Array.ConvertAll(rows, row => row.Name)),
            Column.Whole("k", Array.ConvertAll(rows, row => row.K))];

    private static Table Cdf(SliceSummary[] slices)
    {
        var rows = slices.SelectMany(slice =>
            slice.Pairs.Cdf().Select((share, step) => (Slice: slice, At: step / 100.0, Share: share))).ToArray();
        return new("cdf.tsv",
        [
            .. Keys(Array.ConvertAll(rows, row => row.Slice)),
            Column.Fixed("consensus", Array.ConvertAll(rows, row => row.At), 2),
            Column.Fixed("cdf", Array.ConvertAll(rows, row => row.Share), 4),
        ]);
    }

    private static Table ClassConsensus(SliceSummary[] slices) => new("cluster_consensus.tsv",
    [
        .. Keys([.. slices.SelectMany(slice => slice.Sizes.Select(_ => slice))]),
        ResultTables.Labels("class", Arrays.Concat(slices.Select(slice => Arrays.Sequence(slice.Sizes.Length)))),
        Column.Whole("size", Arrays.Concat(slices.Select(slice => slice.Sizes))),
        Column.Fixed("consensus", Arrays.Concat(slices.Select(slice => slice.Consensus)), 4),
    ]);

    private Table Pac(SliceSummary[] slices)
    {
        Column Of(string name, Func<SliceSummary, double> value, int decimals = 4) =>
            Column.Fixed(name, slices.Select(value).ToArray(), decimals);
        var deltas =
            slices.Chunk(Final.Length).Select(byK => PairHistogram.DeltaAreas(Array.ConvertAll(byK, slice => slice.Pairs)));
        return new("pac.tsv",
        [
            .. Keys(slices), Of("pac", slice => slice.Pairs.Pac(Request.Lower, Request.Upper)),
            Of("area", slice => slice.Pairs.Area()),
            Column.Fixed("delta_area", Arrays.Concat(deltas), 4), Of("failed", slice => slice.Fits.Failed, 0),
            Of("clusters", slice => slice.Fits.Clusters, 2), Of("left_out", slice => slice.Fits.LeftOut),
        ]);
    }

    private Table Choice()
    {
        Column[] Measure(string name, Func<EvidenceForK, NullComparison> of) =>
            Chosen.Evidence.Select(of).ToArray() is [_, ..] rows
                ?
                [
                    Column.Fixed(name, Array.ConvertAll(rows, row => row.Real), 4),
                    Column.Fixed($"{name}_null", Array.ConvertAll(rows, row => row.Null), 4),
                    Column.Fixed($"{name}_gain", Array.ConvertAll(rows, row => row.Gain), 4),
                    Column.Significant($"{name}_p", Array.ConvertAll(rows, row => row.PValue), 3),
                ]
                : [];
        return new("choice_of_k.tsv",
        [
            Column.Whole("k", Request.Resampling.Ks),
            Column.Whole("chosen", Array.ConvertAll(Final, slice => slice.K == Chosen.K ? 1 : 0)),
            .. Measure("pac", k => k.Pac), .. Measure("scatter", k => k.Scatter),
        ]);
    }

    /// <summary>For each k, the matrix of cells that are evenly spaced in the order of class and falling confidence.</summary>
    private Table HeatMaps(StepContext context, SliceClasses[] classes)
    {
        var count = Math.Min(HeatMapCells, Sample.Count);
        var places = Sample.Places is null ? Arrays.Sequence(Sample.Count) : context.Load(Sample.Places).Members()[0];
        var maps = Final.Zip(classes, (slice, own) =>
        {
            var labels = own.Found.OfSample.Labels;
            int[] order = [.. Arrays.Sequence(labels.Length).OrderBy(cell => labels[cell])
                .ThenByDescending(cell => own.Found.Confidence[places[cell]])];
            var shown = ResamplingReport.Evenly(order, count);
            return (slice.K, Classes: Array.ConvertAll(shown, cell => PartialLabels.Of(labels[cell])),
                Tile: ConsensusMatrix.Tile(slice.Labels(context), shown, shown));
        }).ToArray();
        return new("heat_maps.tsv",
        [
            Column.Whole("k", [.. maps.SelectMany(map => Enumerable.Repeat(map.K, count))]),
            ResultTables.Labels("class", Arrays.Concat(maps.Select(map => map.Classes))),
            .. Enumerable.Range(0, count).Select(
                i => Column.Fixed($"c{i + 1}", Arrays.Concat(maps.Select(map => map.Tile[i].ToArray())), 2)),
        ]);
    }

    private Remarks Remark(SliceSummary[] slices, int inTree, int clusters)
    {
        List<string> warnings = [.. EnsembleOutput.TreeWarnings(inTree)];
        foreach (var variant in slices.Where(slice => slice.Labels.Length > 0).GroupBy(slice => slice.Name))
            if (variant.Sum(slice => slice.Fits.Failed) is > 0 and var failed)
                warnings.Add($"{failed:N0} of {variant.Sum(slice => slice.Fits.Count):N0} fits of '{variant.Key}' failed "
                    + "and are missing.");
        if (clusters < Chosen.K) warnings.Add($"The replicates tell only {clusters} classes apart at k = {Chosen.K}.");
        if (Final.Length > 1 && Chosen.K == Final[^1].K)
            warnings.Add($"k = {Chosen.K} is the largest that was tried. Widen --k to see whether more hold up.");
        if (Final.Length > 1 && Request.Variants.Clusterers.Starts == 1 && slices[^1].Name == "km")
            warnings.Add("km with one start is unstable even at the true k, so the recommended k is less sure. Add --starts 10.");
        return new([new("recommendedK", Chosen.K)], [.. warnings], [Chosen.Reason]);
    }
}
