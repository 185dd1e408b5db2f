using ScClust.Client.Display;
using ScClust.Formats.Results;
using ScClust.Grains.Jobs;
using ScClust.Grains.Store;
using ScClust.Report.Page;
using ScClust.Report.Reading;

namespace ScClust.Client.Jobs;

/// <summary>Turns a finished job into a result folder.</summary>
internal sealed record ResultWriter(RunRecord Run, Table[] Tables, ResultFile[] Streamed)
{
    public ReportParts Parts { get; init; } = ReportParts.None;

    /// <summary>The files that every method writes, which must be free before any work is done.</summary>
    public static string[] Names =>
        ["cells.tsv", "clusters.tsv", "coclustering.tsv", "markers.tsv", ReportParts.FileName, ReportPage.FileName];

    /// <param name="artifacts">The store.</param>
    /// <param name="request">What was known when the job was submitted.</param>
    /// <param name="status">How it ended.</param>
    public static ResultWriter Download(Artifacts artifacts, RunRecord request, JobStatus status)
    {
        var outcome = artifacts.Load(status.Result());
        var tables = Array.ConvertAll(outcome.Tables, artifacts.Load);
        List<string> warnings = [.. request.Warnings, .. outcome.Remarks.Warnings];
        warnings.AddRange(tables.Select(table => table.FormulaWarning()).OfType<string>());
        ResultFile[] matrices =
        [
            .. AnnDataResult.Prepare(artifacts, request, outcome, tables, warnings),
            .. MatrixFiles.Prepare(artifacts, request, outcome.Matrix, warnings),
        ];
        var steps = status.Stages.Select(stage =>
            new StepRecord(
                stage.Name, Math.Round(stage.Seconds, 3), Math.Round(stage.ComputeSeconds, 3), stage.Steps, stage.Reused));
        var run = request with
        {
            Findings = outcome.Remarks.Findings.ToDictionary(
                finding => finding.Name, finding => double.IsFinite(finding.Value) ? finding.Value : (double?)null),
            Warnings = [.. warnings.Distinct()],
            Notes = outcome.Remarks.Notes ?? [],
            Steps = [.. request.Steps, .. steps],
            Basis = ResultBasis.Of(outcome.Basis, status.Result().Key),
        };

        // Damage must show now, while the job can still mend it.
        foreach (var piece in outcome.LongTables.SelectMany(table => table.Pieces)) artifacts.Load(piece);
        return new(run, tables, [.. outcome.LongTables.Select(table => table.ToFile(artifacts)), .. matrices])
        {
            Parts = outcome.Report is null ? ReportParts.None : artifacts.Load(outcome.Report),
        };
    }

    public void Publish(ResultFolder folder, Terminal terminal)
    {
        var page = new PendingPage(Result.Of(Run, Parts, Tables));
        folder.Publish(
            [.. Tables.Select(table => table.ToFile()), .. Streamed, Parts.ToFile(), page.ToFile(),
                Run.In(folder.Root).ToFile()]);
        Summary.Print(terminal, Run, Tables, folder.Root);
        page.ThrowIfFailed();
    }
}
