using System.CommandLine;
using ScClust.Client.Commands;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Hdf5;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Results;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Editing;

/// <summary>Holds a result folder, and replaces it by the same result with other labels: all files or none.</summary>
internal sealed class ResultEditor(
    ParseResult parsed, Terminal terminal, SavedResult saved, ResultFolder folder, CancellationToken cancellation)
{
    private const string EditsLead = " The result was then edited. ";

    public static readonly Option<string?> Out =
        Flag.Text("--out", "DIR", "Write a new result folder, and leave this one as it is");

    /// <summary>The tables that are made from the labels and the values.</summary>
    private static readonly string[] Profiles =
        ["markers.tsv", "cluster_means.tsv", "cluster_detected.tsv", "similarity.tsv", "cluster_tree.tsv"];

    private static readonly string[] Rewritten =
    [
        .. ResultWriter.Names.Except(Profiles), ResultFolder.RunFile, AnnDataResult.FileName,
        .. EditedTables.Files.SelectMany(file => new[] { file, SavedResult.OriginalPrefix + file }),
    ];

    private readonly ReportParts _parts = ReportParts.Read(saved.Folder);

    public static Option[] Options => [Out, OutputFlags.Force, .. ReopenedResult.Options];

    public SavedResult Saved => saved;

    /// <summary>What the run's ending was, without drawing its map again.</summary>
    public ConclusionOptions Ending =>
        new(Map: false, long.TryParse(saved.Run.Options["seed"]?.ToString(), out var seed) ? seed : 0, _parts.ChosenGenes)
        {
            MappedEarlier = saved.Find("cells.tsv")!.Find("map_x") is not null,
        };

    private bool HasAnnData => saved.Run.Options["h5ad"]?.ToString() == "true" && saved.Has(AnnDataResult.FileName);

    public static async Task RunAsync(
        ParseResult parsed, Terminal terminal, string path, Func<ResultEditor, Task> edit, CancellationToken cancellation)
    {
        EngineFlags.Check(parsed);
        if (!Directory.Exists(path)) throw new InputException($"{path} is no folder. Give the --out folder of a finished run.");
        var other = parsed.GetValue(Out);
        using var folder = ResultFolder.Open(
            other ?? path, [.. Rewritten.Except([AnnDataResult.FileName]), .. Profiles],
            force: other is null || parsed.GetValue(OutputFlags.Force));
        await edit(new(parsed, terminal, new(path), folder, cancellation));
    }

    /// <summary>For labels that are known. The input is needed only if something must be made from its values.</summary>
    public async Task ApplyAsync(Edit edit)
    {
        var labels = edit.Labels.Clusters;
        if (HasAnnData || (saved.HasValues && MovesCells(edit)))
        {
            await ApplyAsync(
                (artifacts, data, how) => new RefreshWorkflow(data, how, saved.Upload(artifacts, data, labels), Ending),
                _ => edit);
            return;
        }
        Table[] profiles = [.. Profiles.Select(saved.Find).OfType<Table>().Select(SavedTables.Typed)];
        Publish(Assemble(edit, saved.Run, _parts, profiles), edit);
    }

    /// <summary>For labels that a job gives, with their markers.</summary>
    public async Task ApplyAsync(Func<Artifacts, Dataset, PreparationOptions, Workflow> workflow, Func<Grouping, Edit> name)
    {
        var reopened = new ReopenedResult(parsed, terminal, saved.Folder, saved.Run);
        var (result, edit) = await reopened.RunAsync(workflow, (artifacts, key) =>
        {
            var outcome = artifacts.Load(new Artifact<Outcome>(key));
            var edit = name(artifacts.Load(outcome.Basis!.Clusters.Labels));
            var result = Assemble(
                edit, saved.Run with { Basis = saved.Run.Basis! with { Outcome = key.ToString() } },
                _parts with { Sample = artifacts.Load(outcome.Report!).Sample },
                [.. outcome.Tables.Select(artifacts.Load).Where(table => Profiles.Contains(table.FileName))]);
            if (!HasAnnData) return (result, edit);
            var pca = Embeddings.Read(saved.PathOf(AnnDataResult.FileName), AnnDataResult.Pca, saved.CellNames.Length);
            var h5ad = AnnDataResult.Prepare(artifacts, result.Run, outcome.Basis.Cells.Data, pca, _parts.Map, result.Tables, []);
            return (result with { Streamed = [.. result.Streamed, h5ad] }, edit);
        }, cancellation);
        if (ConclusEdit.AppliesTo(saved))
            result = await new ConclusEdit(saved, edit.Labels).RefreshAsync(reopened, result, cancellation);
        Publish(result, edit);
    }

    private ResultWriter Assemble(Edit edit, RunRecord run, ReportParts parts, Table[] profiles)
    {
        var command = parsed.CommandResult.Command;
        var arguments = command.Arguments.Except([ReportCommand.Folder])
            .SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        EditRecord[] edits = [.. run.Edits, new(command.Name, [.. arguments], Flag.Resolved(parsed), edit.Sentence, Cli.Version)];
        var standing = edits[(Array.FindLastIndex(edits, one => one.Command == EditRecord.Reset) + 1)..];

        var originals = EditedTables.Files.Where(file => saved.Original(file) is not null)
            .Select(file => saved.Original(file)! with { FileName = file }).ToList();
        var changed =
            (standing is [] ? originals : new EditedTables(saved, edit.Labels).All()).Select(SavedTables.Typed).ToList();
        // The page needs some of the other tables; the rest may be too long to hold.
        var others = saved.Files.Except([.. Rewritten, .. Profiles]).ToLookup(
            file => file is "metadata.tsv" or "components.tsv" || parts.Sections.Any(section => section.File == file));
        Table[] tables = [.. changed, .. profiles, .. others[true].Select(file => saved.Find(file)!.Typed())];
        ResultFile[] streamed =
        [
            .. others[false].Select(Copy),
            .. originals.Where(_ => standing is not [])
                .Select(table => (table with { FileName = SavedResult.OriginalPrefix + table.FileName }).ToFile()),
        ];

        string[] tooMany = edit.Labels.Count > Conclusion.MostCompared ? [Conclusion.TooMany] : [];
        var formulas = changed.Select(table => table.FormulaWarning()).OfType<string>();
        run = run with
        {
            Edits = edits,
            Findings = new(run.Findings) { ["clusters"] = edit.Labels.Count },
            Warnings = [.. run.Warnings.Except([Conclusion.TooMany]).Union(tooMany).Union(formulas)],
        };
        var story = standing is [] ? "" : EditsLead + string.Join(' ', standing.Select(one => one.Summary));
        return new(run, tables, streamed) { Parts = parts with { Methods = parts.Methods.Split(EditsLead)[0] + story } };
    }

    private bool MovesCells(Edit edit) => !edit.Labels.Clusters.Labels.SequenceEqual(saved.Labels.Clusters.Labels);

    private ResultFile Copy(string file) => new(file, stream =>
    {
        using var source = File.OpenRead(saved.PathOf(file));
        source.CopyTo(stream);
    });

    private void Publish(ResultWriter result, Edit edit)
    {
        cancellation.ThrowIfCancellationRequested();
        if (parsed.GetValue(Out) is not null)
            result = result with { Run = result.Run with { Basis = result.Run.Basis! with { RelativePaths = [] } } };
        result.Publish(folder, terminal);
        terminal.Out.WriteLine(Terminal.Printable(edit.Sentence));
        if (MovesCells(edit)) terminal.Out.WriteLine("The clusters now have the numbers above.");
    }
}
