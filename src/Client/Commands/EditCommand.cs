using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Client.Editing;
using ScClust.Client.Options;
using ScClust.Formats.Results;

namespace ScClust.Client.Commands;

/// <summary>Changes to the clusters of a result.</summary>
internal static class EditCommand
{
    public static readonly Argument<string[]> Clusters =
        new("CLUSTER") { Description = "Numbers, or names", Arity = ArgumentArity.OneOrMore };

    private static readonly Argument<string[]> Renamings =
        new("CLUSTER NAME") { Description = "A cluster and its new name, once or more", Arity = ArgumentArity.OneOrMore };

    private static readonly Argument<string> Table = new("TABLE") { Description = "A row for each cell: its name and its label" };
    private static readonly Option<string?> Name = Flag.Text("--name", "NAME", "What to call the merged cluster");
    private static readonly Option<string?> Column = Flag.Text("--column", "NAME", "The column of labels, if there are several");

    public static Command Create(Terminal terminal)
    {
        Command Verb(
            string name, string description, string[] examples, Argument[] arguments, Option[] own,
            Func<ParseResult, SavedResult, Edit> edit)
        {
            var command = new DocumentedCommand(
                name, description, Array.ConvertAll(examples, words => $"scclust edit results {name} {words}".Trim()));
            Array.ForEach(arguments, command.Add);
            command.AddRange([.. own, .. ResultEditor.Options]);
            command.SetAction((parsed, cancellation) => ResultEditor.RunAsync(
                parsed, terminal, parsed.GetRequiredValue(ReportCommand.Folder),
                editor => editor.ApplyAsync(edit(parsed, editor.Saved)), cancellation));
            return command;
        }
        var edits = new DocumentedCommand(
            "edit", "Change a result's clusters, and refresh its markers and report without clustering again.",
            "scclust edit results rename 3 \"T cells\"", "scclust edit results merge 3 5",
            "scclust edit results extract 3 --out t-cells.h5ad")
        {
            ReportCommand.Folder,
            Verb(
                "rename", "Name clusters.", ["3 \"T cells\"", "1 Monocytes 2 \"B cells\""], [Renamings], [],
                (parsed, saved) => Edits.Rename(saved.Labels, parsed.GetRequiredValue(Renamings))),
            Verb(
                "merge", "Join clusters.", ["3 5", "\"CD4 T\" \"CD8 T\" --name \"T cells\""], [Clusters], [Name],
                (parsed, saved) => Edits.Merge(saved.Labels, parsed.GetRequiredValue(Clusters), parsed.GetValue(Name))),
            Verb(
                "remove", "Leave the cells of some clusters unassigned.", ["7 8"], [Clusters], [],
                (parsed, saved) => Edits.Remove(saved.Labels, parsed.GetRequiredValue(Clusters))),
            Verb(
                "relabel", "Replace all labels by your own.", ["types.csv", "cells.xlsx --column type"], [Table], [Column],
                (parsed, saved) => Edits.Relabel(
                    saved, parsed.GetRequiredValue(Table), parsed.GetValue(Column), note => terminal.Note($"Note: {note}"))),
            Verb(
                EditRecord.Reset, "Undo all edits and subclustering.", [""], [], [],
                (_, saved) => new(saved.OriginalLabels, "Restored the original clusters.")),
            ExtractCommand.Create(terminal),
        };
        // The parser checks the arguments of the innermost command alone.
        foreach (var verb in edits.Subcommands)
            verb.Validators.Add(given =>
            {
                if (given.GetResult(ReportCommand.Folder) is not { Tokens.Count: > 0 })
                    given.AddError($"The result folder comes first: scclust edit DIR {verb.Name}.");
            });
        return edits;
    }
}
