using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats.Results;
using ScClust.Report.Exhibits;
using ScClust.Report.Page;
using ScClust.Report.Reading;

namespace ScClust.Client.Commands;

internal static class ReportCommand
{
    public static readonly Argument<string> Folder = new("DIR") { Description = "A result folder" };

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "report", "Make a result's report.html again from its tables.", "scclust report results",
            "scclust report results --genes CD3E,MS4A1,PPBP")
        {
            Folder, GeneFlags.Shown,
        };
        command.AddRange(ReopenedResult.Options);
        command.SetAction((parsed, cancellation) => RunAsync(parsed, terminal, cancellation));
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var folder = parsed.GetRequiredValue(Folder);
        void Publish(ResultFile file) => SingleFile.Publish(Path.Combine(folder, file.Name), force: true, file.Write);

        // Held, so that no other command changes the tables meanwhile.
        using var held = Directory.Exists(folder) ? ResultFolder.Open(folder, [], force: true) : null;
        var result = Result.Read(folder);
        if (GeneFlags.Of(parsed) is [_, ..] names)
        {
            var ids = GeneProfiles.Ids(result, GeneFlags.Rows(names, GeneProfiles.Index(result)));
            result = await new MissingGenes(parsed, terminal, folder).AddAsync(Choosing(result, ids), ids, cancellation);
            Publish(result.Parts.ToFile());
        }
        Publish(new(ReportPage.FileName, stream => ReportPage.Write(result, stream)));
        terminal.Out.WriteLine($"The report is {Terminal.Printable(Path.Combine(held!.Root, ReportPage.FileName))}");
    }

    /// <summary>These genes take the place of those chosen before, whose values stay only if they are markers.</summary>
    private static Result Choosing(Result result, string[] ids)
    {
        var (parts, markers) = (result.Parts, MarkerExhibits.Ranked(result, "gene_id").SelectMany(own => own));
        var dropped = parts.ChosenGenes.Except(ids).Except(markers).ToHashSet();
        return result.With(parts with
        {
            ChosenGenes = ids,
            Sample = parts.Sample is { } sample
                ? sample with { Genes = Array.FindAll(sample.Genes, gene => !dropped.Contains(gene.Id)) }
                : null,
        });
    }
}
