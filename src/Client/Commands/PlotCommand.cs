using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Jobs;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Report.Exhibits;
using ScClust.Report.Images;
using ScClust.Report.Reading;

namespace ScClust.Client.Commands;

internal static class PlotCommand
{
    private static readonly Argument<string?> Kind = new("KIND")
    {
        Description = "The figure, such as map, bubbles, heat-map or coclustering; without it, they are listed",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string?> Out = Flag.Text("--out", "FILE", "A .png or .svg file; by default DIR/KIND.png");

    private static readonly Option<string[]> Genes = Flag.Names("--genes", "The genes of a map, bubble plot or heat map");

    private static readonly Option<string[]> By =
        Flag.Names("--by", "Columns of the cells or their metadata, for a map or composition");

    private static readonly Option<GeneScale?> Scale = Flag.Parsed<GeneScale?>(
        "--scale", "none|centred|z-score", "What to do to each gene's means; by default centred in a heat map, none in bubbles",
        "one of none, centred, z-score", text => Flag.ParseWord<GeneScale>(text));

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "plot", "Write a figure of a result as PNG or SVG.", "scclust plot results", "scclust plot results map --out map.svg",
            "scclust plot results map --genes CD3E,MS4A1", "scclust plot results bubbles --genes CD3E,MS4A1,LYZ --scale z-score")
        {
            ReportCommand.Folder, Kind, Out, Genes, By, Scale, OutputFlags.Force,
        };
        command.AddRange(ReopenedResult.Options);
        command.SetAction(async (parsed, cancellation) =>
        {
            var result = Result.Read(parsed.GetRequiredValue(ReportCommand.Folder));
            if (parsed.GetValue(Kind) is { } kind) await WriteAsync(parsed, terminal, result, kind, cancellation);
            else if (command.Options.Any(parsed.Gives))
                throw new InputException("Name the figure after the folder, such as map.");
            else List(terminal, result);
        });
        return command;
    }

    private static void List(Terminal terminal, Result result)
    {
        var kinds = Plots.Kinds(result).ToArray();
        string[] names = [.. kinds.Select(kind => kind.Kind)], titles = [.. kinds.Select(kind => kind.Title)];
        Summary.PrintTable(terminal, [Column.Text("kind", names), Column.Text("figure", titles)], kinds.Length);
    }

    private static async Task WriteAsync(
        ParseResult parsed, Terminal terminal, Result result, string kind, CancellationToken cancellation)
    {
        var folder = parsed.GetRequiredValue(ReportCommand.Folder);
        Plots.Check(kind, parsed.Gives(Genes), parsed.Gives(By), parsed.Gives(Scale));
        var path = parsed.GetValue(Out) ?? Path.Combine(folder, $"{kind}.png");
        var (known, format) = Flag.ParseWord<ImageFormat>(Path.GetExtension(path));
        if (!known) throw new InputException($"{path} says nothing of a format that can be written. End it in .png or .svg.");
        var genes = parsed.GetValue(Genes) is [_, ..] names ? GeneFlags.Rows(names, GeneProfiles.Index(result)) : [];
        if (kind == Plots.Map)
            result = await new MissingGenes(parsed, terminal, folder)
                .AddAsync(result, GeneProfiles.Ids(result, genes), cancellation);
        var figures = Plots.Of(result, kind, new(genes, parsed.GetValue(By) ?? [], parsed.GetValue(Scale)));
        SingleFile.Publish(path, parsed.GetValue(OutputFlags.Force), stream => FigureImage.Write(figures, format, stream));
        if (kind == Plots.Map && CellMap.SampleNote(result) is { Length: > 0 } note) terminal.Note($"Note: {note}");
        terminal.Out.WriteLine($"The figure is {Terminal.Printable(Path.GetFullPath(path))}");
    }
}
