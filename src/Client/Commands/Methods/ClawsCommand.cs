using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Methods.Claws;
using ScClust.Numerics.Series;

namespace ScClust.Client.Commands.Methods;

/// <summary>epclust's <c>claws</c>, and its two stages on cells.</summary>
internal static class ClawsCommand
{
    private const int MostMedoids = 2000, GroupsPerMedoid = 5;

    private static readonly Option<int> K1 = Flag.Whole("--k1", "The medoids that stage 1 leaves", 200, 2, MostMedoids);

    private static readonly Option<int?> K2 =
        Flag.OptionalWhole("--k2", "The clusters of stage 2; for cells, by default as many as hold up", 2, MostMedoids);

    private static readonly Option<int?> GroupSize =
        Flag.OptionalWhole(
            "--nb-items-clust", "The most items in one PAM of stage 1; by default 5 × k1", 4, GroupsPerMedoid * MostMedoids);

    private static readonly Option<UnitKind> Units =
        Flag.Word("--units", "What is clustered; by default --values features are series, and all else cells", UnitKind.Auto);

    private static readonly Option<string?> Filter = Flag.Parsed(
        "--wav-filt", "FAMILY:N", "Series: the wavelet", "daub-ex-phase:1 to :10, daub-le-asymm:4 to :10, or coiflets:1 to :5",
        text => WaveletFilters.NameOf(text) is var name ? (name is not null, name) : default).Defaulting(WaveletFilters.Usual);

    private static readonly Option<ContributionKind> Contribution =
        Flag.Word("--contrib-type", "Series: the features of stage 1", ContributionKind.Absolute);

    private static readonly Option<WerTiming> Timing =
        Flag.Word("--wer", "Series: stage 2 at the end, or in each task too", WerTiming.End);

    private static readonly Option<WerForm> Form =
        Flag.Word("--wer-form", "Series: the cross term of the distance", WerForm.Coherence);

    private static readonly Option<int> Smoothing =
        Flag.Whole("--smooth-lvl", "Series: the odd width of the moving average", 3, 1);

    private static readonly Option<int> Voices = Flag.Whole("--nvoice", "Series: scales per octave", 4, 1, 64);
    private static readonly Option<int> Tasks = Flag.Whole("--ntasks", "Series: independent runs of stage 1", 1, 1, 1000);

    private static readonly Option<bool> Random =
        Flag.Switch("--random", "Series: shuffle them; false keeps their order").Defaulting(true);

    private static readonly Option<SeriesRoute> Route =
        Flag.Word("--route", "Series: the curves of stage 2", SeriesRoute.Synchrones);

    private static readonly Option<StageTwo> Joining =
        Flag.Word("--stage2", "Cells: graph consensus, or PAM on pseudo-bulk profiles or on mean components", StageTwo.Graph);

    private static readonly Option<int> Replicates =
        Flag.Whole("--replicates", "Cells: reshuffled runs; two or more give each cell a confidence", 1, 1, 100);

    private enum UnitKind
    {
        Auto,
        Series,
        Cells,
    }

    private static Option[] OfSeries => [Filter, Contribution, Timing, Form, Smoothing, Voices, Tasks, Random, Route];

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "claws", "Two stages for data of any size: reduce chunks to medoids, then cluster those. For time series or cells.",
        "scclust cluster claws curves.csv --values features --out results --k1 50 --k2 6",
        "scclust cluster claws atlas.h5 --out results --replicates 5")
        .Runs(terminal, [K1, K2, GroupSize, Units, .. OfSeries, Joining, Replicates, .. AnalysisFlags.All], parsed =>
        {
            var (claws, preparation, ending) =
                (Options(parsed), AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed));
            var (features, units) = (InputFlags.Options(parsed).Values == ValuesOption.Features, parsed.GetValue(Units));
            var series = units == UnitKind.Auto ? features : units == UnitKind.Series;
            if (series && !features) throw new InputException("Series are clustered as they are given. Add --values features.");
            parsed.Refuse(OfSeries, when: !series, "series, which --values features reads");
            parsed.Refuse([Joining, Replicates, .. AnalysisFlags.Umap], when: series, "--units cells");
            if (claws.K2 is null && (series || parsed.GetValue(Joining) != StageTwo.Graph))
                throw new InputException("PAM needs the number of clusters. Add --k2 N.");
            if (!series) return data =>
                new CellsWorkflow(data, preparation, claws, parsed.GetValue(Joining), parsed.GetValue(Replicates), ending);

            if (parsed.GetValue(Smoothing) % 2 == 0)
                throw new InputException("A centred window has an odd width. Make --smooth-lvl odd.");
            var options = new SeriesOptions(
                new(parsed.GetValue(Filter)!, parsed.GetValue(Contribution)),
                new(parsed.GetValue(Smoothing), parsed.GetValue(Voices), parsed.GetValue(Form)),
                parsed.GetValue(Tasks), parsed.GetValue(Random), parsed.GetValue(Timing), parsed.GetValue(Route));
            return data => new SeriesWorkflow(data, preparation, claws, options, ending);
        });

    private static ClawsOptions Options(ParseResult parsed)
    {
        var (k1, k2) = (parsed.GetValue(K1), parsed.GetValue(K2));
        if (k2 > k1) throw new InputException($"Stage 2 cannot make {k2} clusters of {k1} medoids. Raise --k1, or lower --k2.");
        if (parsed.GetValue(GroupSize) < 2 * k1)
            throw new InputException(
                $"A group must have twice the medoids that it gives. Raise --nb-items-clust to {2 * k1}, or lower --k1.");
        return new(new(k1, parsed.GetValue(GroupSize) ?? GroupsPerMedoid * k1), k2, parsed.GetValue(AnalysisFlags.Seed));
    }
}
