using System.Globalization;
using ScClust.Formats.Results;

namespace ScClust.Client.Display;

/// <summary>The short table that ends a run.</summary>
internal static class Summary
{
    private const int MostRows = 40, MarkersShown = 4;

    public static void Print(Terminal terminal, RunRecord run, IReadOnlyList<Table> tables, string folder)
    {
        if (tables.FirstOrDefault(table => table.FileName == "clusters.tsv") is { } clusters)
        {
            var count = clusters.Columns[0].Length;
            var kept = run.Findings.GetValueOrDefault("keptCells") ?? run.Input.Cells;
            var filtered = kept < run.Input.Cells ? $" ({run.Input.Cells - kept:N0} more were filtered)" : "";
            var left = kept - clusters.Columns[1].Numbers.Sum();
            var unassigned = left > 0 ? $", of which {left:N0} are unassigned" : "";
            terminal.Out.WriteLine($"{count} {(count == 1 ? "cluster" : "clusters")} in {kept:N0} cells{unassigned}{filtered}");
            var markers = tables.FirstOrDefault(table => table.FileName == "markers.tsv");
            List<Column> columns =
                [.. clusters.Columns.Where(column => column.Name is "cluster" or "size" or "stability" or "confidence")];
            if (clusters.Columns[2] is var names && names.Texts.Where((name, row) => name != $"cluster {row + 1}").Any())
                columns.Insert(1, names);
            if (markers is { Columns: [{ Length: > 0 }, ..] }) columns.Add(TopMarkers(markers, count));
            PrintTable(terminal, columns, Math.Min(count, MostRows));
            if (count > MostRows) terminal.Out.WriteLine($"... and {count - MostRows} more in clusters.tsv");
        }
        foreach (var note in run.Notes) terminal.Out.WriteLine(Terminal.Printable(note));
        foreach (var warning in run.Warnings) terminal.Note($"Warning: {warning}");
        terminal.Out.WriteLine($"Results are in {Terminal.Printable(folder)}; start with report.html");
    }

    /// <summary>The first rows of some columns, aligned.</summary>
    public static void PrintTable(Terminal terminal, IEnumerable<Column> columns, int rows)
    {
        var padded = columns.Select(column =>
        {
            string[] cells = [column.Name, .. Enumerable.Range(0, rows).Select(row => Cell(column, row))];
            var width = cells.Max(cell => cell.Length);
            return Array.ConvertAll(cells, cell => column.Texts.Length > 0 ? cell.PadRight(width) : cell.PadLeft(width));
        }).ToArray();
        for (var row = 0; row <= rows; row++)
            terminal.Out.WriteLine(string.Join("  ", padded.Select(cells => cells[row])).TrimEnd());
    }

    private static string Cell(Column column, int row) =>
        column.Texts.Length > 0 ? Terminal.Printable(column.Texts[row])
        : double.IsNaN(column.Numbers[row]) ? "NA"
        : column.Numbers[row].ToString(column.Digits == 0 ? "N0" : "F2", CultureInfo.InvariantCulture);

    private static Column TopMarkers(Table markers, int clusters)
    {
        Column Named(string name) => markers.Columns.First(column => column.Name == name);
        var genes = Named("cluster").Numbers.Zip(Named("gene").Texts).ToLookup(row => row.First, row => row.Second);
        return Column.Text("markers",
            [.. Enumerable.Range(1, clusters).Select(cluster => string.Join(", ", genes[cluster].Take(MarkersShown)))]);
    }
}
