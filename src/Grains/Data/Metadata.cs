using System.Globalization;
using System.Text;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Formats.Text;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Data;

/// <summary>A column of the metadata as groups, numbered as they first appear.</summary>
internal sealed record Factor(string Column, Groups Cells, string[] Names)
{
    /// <summary>The name of the only group where no column is given.</summary>
    public const string Whole = "all";
}

/// <summary>Reads the columns that options name. The option's name is for messages.</summary>
internal static class Metadata
{
    public static Column Find(Table metadata, string column, string option) =>
        Array.Find(metadata.Columns, own => own.Name == column) ?? throw new InputException(metadata.Columns is []
            ? $"{option} names the column {InputFile.Quote(column)}, but the input has no metadata. Add --metadata FILE."
            : $"The metadata have no column {InputFile.Quote(column)}. Give {option} one of "
                + $"{string.Join(", ", metadata.Columns.Take(30).Select(own => InputFile.Quote(own.Name)))}.");

    /// <summary>Each value as text; empty where it is missing.</summary>
    public static string[] Texts(Column column) => column.Texts.Length > 0
        ? column.Texts
        : Array.ConvertAll(column.Numbers, value => double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Each value as a number; NaN where it is none.</summary>
    public static double[] Numbers(Column column) => column.Texts.Length == 0
        ? column.Numbers
        : Array.ConvertAll(
            column.Texts,
            text => NumberText.Read(Encoding.UTF8.GetBytes(text), out var value) == FieldKind.Number ? value : double.NaN);

    /// <summary>Refuses a column in which some cell lacks what the option needs, such as "a number".</summary>
    public static void Require(IEnumerable<int> lacking, string what, string column, string option, Func<string[]> names)
    {
        if (lacking.ToList() is [var first, ..] cells)
            throw new InputException(
                $"{cells.Count:N0} {(cells.Count == 1 ? "cell lacks" : "cells lack")} {what} in the column "
                + $"{InputFile.Quote(column)} "
                + $"of {option}, the first being {InputFile.Quote(names()[first])}. Fill in the metadata, "
                + "or remove these cells.");
    }
}

/// <summary>Groups cells by a column. Given some cells, it groups those alone and needs a value for each.</summary>
[Kind("read-factor", 1)]
internal sealed record ReadFactor(
    Artifact<Table> Table, Artifact<CellNames> Names, string Column, string Option, Artifact<Grouping>? Among)
        : GatherStep<Factor>
{
    // Moments hold a row of genes for each group.
    private const int MostGroups = 1000;

    public static ReadFactor Of(Dataset data, string column, string option, Groups? among) =>
        new(data.Metadata, data.CellNames, column, option, among?.Labels);

    /// <summary>The kept cells by a column, or as one group.</summary>
    public static async Task<Factor> OrWholeAsync(
        Jobs.JobContext job, Preparation.Prepared cells, string? column, string option) =>
        column is null ? new("", cells.Kept, [Factor.Whole]) : await job.FetchAsync(Of(cells.Data, column, option, cells.Kept));

    protected override Factor Run(StepContext context)
    {
        var texts = Metadata.Texts(Metadata.Find(context.Load(Table), Column, Option));
        var (among, known) = (Among is null ? null : context.Load(Among).Labels, new OrderedDictionary<string, int>());
        if (among is not null)
            Metadata.Require(
                Enumerable.Range(0, texts.Length).Where(cell => among[cell] >= 0 && texts[cell] == ""), "a value", Column, Option,
                () => context.Load(Names).Names);
        int[] labels =
        [
            .. texts.Select((text, cell) => text == "" || among?[cell] < 0 ? Grouping.None
                : known.TryAdd(text, known.Count) ? known.Count - 1 : known[text]),
        ];
        return known.Count <= MostGroups
            ? new(Column, Groups.Save(context, 0, new(known.Count, labels)), [.. known.Keys])
            : throw new InputException(
                $"The column {InputFile.Quote(Column)} has {known.Count:N0} different values, and {Option} takes at most "
                + $"{MostGroups:N0}. Name a column of categories.");
    }
}
