using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Grains.Methods.Leaders;
using ScClust.Numerics;
using ScClust.Numerics.Leaders;

namespace ScClust.Client.Commands.Methods;

/// <summary>clustDDist's <c>leaders</c> and <c>hierarch</c>, with their defaults.</summary>
internal static class LeadersCommand
{
    // Given leaders travel in the job's request.
    private const int MostLeaders = 500, MostGivenValues = 300_000;

    private static readonly Option<int?> K = Flag.OptionalWhole("--k", "The number of clusters", 1, MostLeaders);

    private static readonly Option<string?> Centres =
        Flag.Text(
            "--centers", "FILE", "Starting leaders in place of --k: a column each and a row per component, as in leaders.tsv");

    private static readonly Option<ErrorMeasure> Measure =
        Flag.Word("--err-measure", "The error between unit and leader", ErrorMeasure.D4);

    private static readonly Option<bool> AsProbabilities = Flag.Switch("--as-probs", "Do not divide each unit by its sum");
    private static readonly Option<double> PseudoCount = Flag.Number("--add-count", "Added to every value first", 0, 0, 1e15);

    private static readonly Option<LeadersStart> Start =
        Flag.Word("--method", "Start from random clusters or units", LeadersStart.RndCls);

    private static readonly Option<int> Restarts = Flag.Whole("--iter-max", "Restarts, of which the best is kept", 10, 1, 1000);

    private static readonly Option<int> Iterations =
        Flag.Whole("--max-iterations", "The most moves in one restart", 100, 1, 10_000);

    private static readonly Option<double> Stability =
        Flag.Number("--stabil", "Stop when no leader's value moves this much", 1e-6, 0, 1e15);

    private static readonly Option<double> Penalty = Flag.Number("--penalty", "The value of a division by zero", 1e6, 0, 1e15);

    private static readonly Option<int?> Merged =
        Flag.OptionalWhole("--nleaders", "Also cut the hierarchy at this many clusters", 1);

    public static Command Create(Terminal terminal) => new AnalysisCommand(
        "leaders", "The adapted leaders method for distributions, with seven error measures and a hierarchy of the leaders.",
        "scclust cluster leaders frequencies.csv --values features --out results --k 5",
        "scclust cluster leaders counts --out results --k 20 --err-measure d4 --add-count 0.1 --nleaders 8")
        .Runs(
            terminal,
            [K, Centres, Measure, AsProbabilities, PseudoCount, Start, Restarts, Iterations, Stability, Penalty, Merged,
                .. AnalysisFlags.All],
            parsed =>
            {
                if (PreparationFlags.BeyondFilters.FirstOrDefault(parsed.Gives) is { } idle)
                    throw new InputException(
                        $"The leaders method clusters the values as given, so {idle.Name} cannot apply. Leave it out.");
                var (request, preparation, ending) =
                    (Request(parsed), AnalysisFlags.Preparation(parsed), AnalysisFlags.Conclusion(parsed));
                return data => new LeadersWorkflow(data, preparation, request, ending);
            });

    private static LeadersRequest Request(ParseResult parsed)
    {
        parsed.Refuse([K, Start, Restarts], when: parsed.Gives(Centres), "random starts, not with --centers");
        parsed.Refuse(
            [Merged], when: parsed.GetValue(Measure) == ErrorMeasure.D2, "a measure that has a hierarchy, which d2 has not");
        var given = UserFiles.Read(parsed, Centres, Read);
        var k = given?.Leaders.Count ?? parsed.GetValue(K) ?? throw new InputException(
            "The number of leaders is not known. Add --k N.");
        if (parsed.GetValue(Merged) >= k)
            throw new InputException($"The hierarchy starts from {k} clusters. Set --nleaders below that.");
        return new(
            k, new(parsed.GetValue(Measure), parsed.GetValue(Penalty), parsed.GetValue(Stability), parsed.GetValue(Iterations)),
            new(parsed.GetValue(AsProbabilities), parsed.GetValue(PseudoCount)), parsed.GetValue(Start),
            parsed.GetValue(Restarts))
        {
            Given = given,
            Merged = parsed.GetValue(Merged),
        };
    }

    private static GivenLeaders Read(string path, List<string> notes)
    {
        var source = CountSources.Open(path, new(ValuesOption.Features, CellsIn.Columns));
        var (leaders, components) = (source.CellNames.Length, source.GeneIds.Length);
        if (leaders > MostLeaders || (long)leaders * components > MostGivenValues)
            throw new InputException(
                $"{path}: there are {leaders:N0} leaders of {components:N0} components, and at most {MostLeaders} leaders and "
                + $"{MostGivenValues:N0} values can be given. Put each leader in a column, or give fewer.");
        notes.AddRange(source.Notes.Select(note => $"{path}: {note}"));
        var chunks = new double[source.Layout.Count][];
        source.ReadChunks(new(),
            (index, chunk) => chunks[index] = Observations.OfColumns(chunk.AsMatrix(), Arrays.Sequence(chunk.Columns)).Values);
        return new(source.GeneIds, new(components, Arrays.Concat(chunks)));
    }
}
