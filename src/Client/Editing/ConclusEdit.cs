using System.CommandLine;
using ScClust.Client.Commands.Methods;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Grains.Methods.Conclus;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Trees;

namespace ScClust.Client.Editing;

/// <summary>CONCLUS's manual clustering: the runs stay, and what follows from the labels is made again.</summary>
internal sealed class ConclusEdit(SavedResult saved, Labelling labels)
{
    private readonly Dictionary<string, int> _cells =
        saved.CellNames.Index().DistinctBy(cell => cell.Item).ToDictionary(cell => cell.Item, cell => cell.Index);

    public static bool AppliesTo(SavedResult saved) => saved.Run.Command == "cluster conclus";

    public async Task<ResultWriter> RefreshAsync(ReopenedResult reopened, ResultWriter result, CancellationToken cancellation)
    {
        var maps = saved.Needed(ScanTables.Maps);
        var colours = ResultTables.Labels("cluster", Arrays.Gather<int>(labels.Clusters.Labels, CellsOf(maps)));
        result = result with
        {
            Tables = Array.ConvertAll(result.Tables, table => table.FileName != maps.FileName ? table : table with
            {
                Columns = Array.ConvertAll(table.Columns, column => column.Name == colours.Name ? colours : column),
            }),
        };
        if (Setting(ConclusCommand.Trial) == "true") return result;

        var scans = saved.Needed(ScanTables.Labels);
        var cells = CellsOf(scans);
        if (scans.Columns.Length < 2 || cells.Zip(cells.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw scans.Damaged(saved.Folder, "does not list the runs of the cells in their order");
        var runs = new LabelMatrix([.. scans.Columns.Skip(1).Select(column => Run(scans, column))]);
        return await reopened.RunAsync(
            (artifacts, data, preparation) => new ConclusRefreshWorkflow(
                data, preparation, saved.Upload(artifacts, data, labels.Clusters),
                saved.Upload(artifacts, data, Grouping.Marking(cells, data.Cells)), artifacts.Upload(runs, replace: true),
                Options(artifacts, data.Genes)),
            (artifacts, key) => With(result, artifacts, artifacts.Load(new Artifact<MethodOutput>(key))), cancellation);
    }

    private static ResultWriter With(ResultWriter result, Artifacts artifacts, MethodOutput fresh)
    {
        // Damage must show now, while the job can still mend it.
        foreach (var piece in fresh.LongTables.SelectMany(table => table.Pieces)) artifacts.Load(piece);
        string[] warnings = [.. result.Run.Warnings.Except([TabulateRanking.KeptDuplicates]), .. fresh.Remarks.Warnings];
        return result with
        {
            Run = result.Run with { Warnings = warnings },
            Tables = [.. result.Tables.Where(table => !ClusterTables.Files.Contains(table.FileName)), .. fresh.Tables],
            Streamed =
            [
                .. result.Streamed.Where(file => !ClusterTables.Files.Contains(file.Name)),
                .. fresh.LongTables.Select(table => table.ToFile(artifacts)),
            ],
        };
    }

    private RankingOptions Options(Artifacts artifacts, int genes)
    {
        var annotation = saved.Run.Options["annotation"] is null ? null : saved.Needed(ClusterTables.Annotation);
        if (annotation is not null && (annotation.Columns.Length < 2 || annotation.Columns[0].Length != genes))
            throw annotation.Damaged(saved.Folder, "does not have a row for each gene");
        return Flag.ParseWord<Linkage>(Setting(ConclusCommand.Method)) is (true, var linkage)
            && Flag.ParseWhole(Setting(ConclusCommand.Top), 1, int.MaxValue) is (true, var top)
            ? new(linkage, top, Setting(ConclusCommand.RemoveDuplicates) == "true")
            {
                Annotation = annotation is null ? null : artifacts.Upload(annotation, replace: true),
            }
            : throw new InputException($"{saved.PathOf(ResultFolder.RunFile)} lacks the options of the ranking. Restore it.");
    }

    private string Setting(Option option) => saved.Run.Options[option.Name.TrimStart('-')]?.ToString() ?? "";

    private int[] CellsOf(Table table) => Array.ConvertAll(
        table.Needed("cell", saved.Folder).Texts,
        name => _cells.TryGetValue(name, out var cell) ? cell : throw table.Damaged(saved.Folder, "names an unknown cell"));

    private Clustering Run(Table scans, Column column)
    {
        var run = Array.ConvertAll(column.Texts, text => ushort.TryParse(text, out var label)
            ? label - 1
            : throw scans.Damaged(saved.Folder, "has a label that is no whole number"));
        return new Grouping(run.Max() + 1, run).ToClustering();
    }
}
