using System.Globalization;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Text;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Statistics;

namespace ScClust.Grains.Data;

/// <summary>The groups that a user asks for.</summary>
/// <param name="Columns">Of the metadata.</param>
/// <param name="Only">The names of the groups to keep; empty for all.</param>
internal sealed record GroupChoice(string[] Columns, string[] Only);

/// <summary>The combinations of some columns' values, in order.</summary>
/// <param name="Cells">The groups, of all cells.</param>
/// <param name="Names">Each one's values, joined.</param>
/// <param name="Levels">The columns, with a row for each group.</param>
/// <param name="Warnings">About cells that are in none.</param>
internal sealed record Combinations(Groups Cells, string[] Names, Column[] Levels, string[] Warnings)
{
    /// <summary>The group of each kept cell.</summary>
    public Column CellColumn(StepContext context, Artifact<Grouping> kept)
    {
        var labels = context.Load(Cells.Labels).Labels;
        return Column.Text(
            "group", [.. context.Load(kept).Members()[0].Select(cell => labels[cell] < 0 ? "NA" : Names[labels[cell]])]);
    }
}

/// <summary>Groups the kept cells. A cell that lacks a value is in no group.</summary>
[Kind("combine-columns", 1)]
internal sealed record CombineColumns(Artifact<Table> Table, GroupChoice Choice, Artifact<Grouping> Kept, int MostGroups)
    : GatherStep<Combinations>
{
    protected override Combinations Run(StepContext context)
    {
        var (table, kept) = (context.Load(Table), context.Load(Kept).Labels);
        var texts = Array.ConvertAll(Choice.Columns, column => Metadata.Texts(Metadata.Find(table, column, "--by")));
        var all = Aggregation.Combine([kept, .. texts.Select(Levels)]);
        if (all.Groups == 0) throw new InputException("No cell that was kept has a value in every column of --by. Name others.");
        var firsts = Array.ConvertAll(all.Members(), cells => cells[0]);
        var names = Formats.Inputs.RepeatedNames.MakeCellsUnique(
            Array.ConvertAll(firsts, cell => string.Join('_', texts.Select(own => own[cell]))), []);
        if (Choice.Only.Except(names).FirstOrDefault() is { } unknown)
            throw new InputException(
                $"There is no group {InputFile.Quote(unknown)}. Give --only some of "
                + $"{string.Join(", ", names.Take(30).Select(InputFile.Quote))}.");

        int[] wanted = [.. Enumerable.Range(0, all.Groups).Where(
            group => Choice.Only is [] || Choice.Only.Contains(names[group]))];
        if (wanted.Length > MostGroups)
            throw new InputException(
                $"--by gives {wanted.Length:N0} groups, and this takes at most {MostGroups:N0}. Name columns of fewer "
                + "categories, or choose some groups with --only.");
        var groups = new Grouping(
            wanted.Length, Array.ConvertAll(all.Labels, group => Math.Max(Array.BinarySearch(wanted, group), Grouping.None)));
        var unlabelled = kept.Count(label => label >= 0) - all.Sizes().Sum();
        return new(
            Groups.Save(context, 0, groups), Array.ConvertAll(wanted, group => names[group]),
            [.. Choice.Columns.Zip(
                texts, (name, own) => Column.Text(name, Array.ConvertAll(wanted, group => own[firsts[group]])))],
            unlabelled == 0 ? [] : [$"{unlabelled:N0} cells have no label, and are in no group."]);
    }

    /// <summary>Numbers come first, by value, so that 10 follows 9.</summary>
    private static int[] Levels(string[] texts)
    {
        var levels = texts.Where(text => text != "").Distinct()
            .OrderBy(text => double.TryParse(
                text, NumberStyles.Float, CultureInfo.InvariantCulture, out var at) ? at : double.MaxValue)
            .ThenBy(text => text, StringComparer.Ordinal).Index().ToDictionary(level => level.Item, level => level.Index);
        return Array.ConvertAll(texts, text => levels.GetValueOrDefault(text, Grouping.None));
    }
}
