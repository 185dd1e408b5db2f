using System.Text.RegularExpressions;
using ScClust.Formats.Inputs;

namespace ScClust.Formats.Tables;

/// <summary>Tells whether a table's rows or its columns are the cells.</summary>
internal static partial class Orientation
{
    private const int MostNames = 2000;

    /// <summary>Follows the user, or else the strongest clue, and refuses to guess without one.</summary>
    /// <param name="path">For messages.</param>
    /// <param name="rows">The names of the rows, if any.</param>
    /// <param name="columns">The names of the columns, if any.</param>
    /// <param name="headings">Those of the annotation columns, that of the names first.</param>
    /// <param name="options">The user's choice.</param>
    /// <param name="notes">Takes a note unless the names leave no doubt.</param>
    public static bool CellsInRows(
        string path, string[] rows, string[] columns, string[] headings, InputOptions options, List<string> notes)
    {
        if (options.Values == ValuesOption.Distances) return options.CellsIn != CellsIn.Columns;
        (rows, columns) = (Thin(rows), Thin(columns));
        var clue = Math.Sign(CellLikeness(rows) - CellLikeness(columns));
        if (options.CellsIn != CellsIn.Auto)
        {
            var inRows = options.CellsIn == CellsIn.Rows;
            if (clue == (inRows ? -1 : 1))
                notes.Add($"Cells are taken from the {Side(inRows)}, as --cells-in says, though the names suggest otherwise.");
            return inRows;
        }
        if (clue != 0) return clue > 0;

        var corner = headings is [var first, ..] && NameClues.NameHeading().IsMatch(first) ? first : "";
        var (ofGenes, ofCells) = (NameClues.GeneHeading().IsMatch(corner), NameClues.CellHeading().IsMatch(corner));
        if (ofGenes != ofCells) return Noted(ofCells, $"the names of the rows are headed \"{corner}\"");
        if (headings.Any(TableColumns.GeneProperty().IsMatch)) return Noted(false, "the rows have the annotations of genes");
        if (options.Values == ValuesOption.Features) return Noted(true, "that is usual for features");
        if (AreVaried(rows) && AreSerial(columns)) return Noted(false, "the names of the rows look like gene symbols");
        if (AreVaried(columns) && AreSerial(rows)) return Noted(true, "the names of the columns look like gene symbols");
        throw new InputException(
            $"{path}: the names do not show whether the rows or the columns are the cells. Add --cells-in rows "
            + "or --cells-in columns.");

        bool Noted(bool inRows, string reason)
        {
            notes.Add($"Cells are taken to be in {Side(inRows)}, as {reason}. If that is wrong, add --cells-in {Side(!inRows)}.");
            return inRows;
        }
    }

    private static string Side(bool inRows) => inRows ? "rows" : "columns";

    private static string[] Thin(string[] names) => [.. names.Where((_, i) => i % (names.Length / MostNames + 1) == 0)];

    /// <summary>1 for cells, -1 for genes and 0 for neither.</summary>
    private static int CellLikeness(string[] names)
    {
        if (2 * names.Count(NameClues.Cell().IsMatch) > names.Length) return 1;
        if (2 * names.Count(NameClues.GeneId().IsMatch) > names.Length) return -1;
        // Cells may be named after a marker, as in Sox2 or CCL1, CCL2 and so on, so one family proves nothing.
        var known = Array.FindAll(names, NameClues.KnownSymbol().IsMatch);
        return Stems(known) >= 2 && 50 * known.Length >= names.Length ? -1 : 0;
    }

    // Symbols begin in many ways; the names of cells are mostly a few words with running numbers.
    private static bool AreVaried(string[] names) =>
        names.Length >= 10 && 3 * Stems(names) >= names.Length && 10 * names.Count(Symbol().IsMatch) >= 9 * names.Length
        && names.Count(name => name.Length > 2 && char.IsAsciiLetter(name[1]) && char.IsAsciiLetter(name[2])) * 2 > names.Length;

    private static bool AreSerial(string[] names) => names.Length > 1 && Stems(names) <= Math.Max(1, names.Length / 4);

    private static int Stems(string[] names) =>
        names.Select(name => string.Concat(name.TakeWhile(char.IsLetter))).Distinct().Count();

    [GeneratedRegex(@"^[A-Za-z0-9][-A-Za-z0-9.]{1,14}$")]
    private static partial Regex Symbol();
}
