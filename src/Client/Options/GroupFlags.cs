using System.CommandLine;
using ScClust.Formats;
using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Data;

namespace ScClust.Client.Options;

/// <summary>The labels by which a step groups cells.</summary>
internal static class GroupFlags
{
    private const string Usual = "cluster";

    private static readonly Option<string[]> By =
        Flag.Names("--by", "Columns of the metadata or of --groups; each combination of their values is a group");
    private static readonly Option<string?> Source = Flag.Text(
        "--groups", "FILE|DIR", "A table of labels or a result folder; without --by, its column 'cluster' or its only one");
    private static readonly Option<string[]> Only = Flag.Names("--only", "The groups to keep; by default all");

    public static Option[] All => [By, Source, Only];

    /// <summary>Null if no groups were asked for.</summary>
    public static GroupChoice? Of(ParseResult parsed)
    {
        var given = parsed.Gives(By) || parsed.Gives(Source);
        parsed.Refuse([Only], when: !given, "--by or --groups");
        return given ? new(parsed.Gives(By) ? [.. parsed.GetValue(By)!.Distinct()] : [Usual], parsed.GetValue(Only) ?? []) : null;
    }

    public static GroupChoice Required(ParseResult parsed) =>
        Of(parsed) ?? throw new InputException(
            "The cells need labels. Add --by COLUMN, or --groups with a table or a result folder.");

    /// <summary>Puts the chosen columns of <c>--groups</c> in the metadata, in place of any with their names.</summary>
    public static void Join(ParseResult parsed, CountSource source)
    {
        if (!parsed.Has(Source) || Of(parsed) is not { Columns: var wanted }) return;
        if (parsed.GetValue(Source) is { } path)
        {
            var table = CellTable.Read(
                Directory.Exists(path) ? Path.Combine(path, "cells.tsv") : path, source.CellNames, allowMissing: true);
            if (table.Columns is [])
                throw new InputException($"{table.Path}: the table has only the names of cells. Add a column of labels.");
            var offered = table.Columns is [var only] && !parsed.Gives(By) ? [only with { Name = Usual }] : table.Columns;
            var own = Array.FindAll(offered, column => wanted.Contains(column.Name));
            if (own is [])
                throw new InputException(
                    $"{table.Path}: there is no column {string.Join(" or ", wanted.Select(InputFile.Quote))}. Give --by "
                    + $"one of {string.Join(", ", offered.Take(30).Select(column => InputFile.Quote(column.Name)))}.");
            Column[] replaced = [.. source.Metadata.IntersectBy(own.Select(column => column.Name), column => column.Name)];
            source.Annotate(
                [.. own, .. source.Metadata.Except(replaced)],
                [.. table.Notes, .. replaced.Select(
                    column => $"The column {InputFile.Quote(column.Name)} is that of --groups, not of the metadata.")]);
        }
        foreach (var column in wanted) Metadata.Find(new("metadata.tsv", source.Metadata), column, By.Name);
    }
}
