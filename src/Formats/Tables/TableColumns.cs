using System.Text.RegularExpressions;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Which fields of a table's rows are values, and which name or describe the row.</summary>
/// <param name="Values">The positions of the values.</param>
/// <param name="Annotations">The positions of the rest, but for columns with neither heading nor content.</param>
/// <param name="Names">The position of the rows' names, one of the annotations; -1 if there is none.</param>
internal sealed partial record TableColumns(int[] Values, int[] Annotations, int Names)
{
    /// <summary>Judges by the headings and the first rows.</summary>
    /// <param name="path">For messages.</param>
    /// <param name="layout">The table.</param>
    /// <param name="isExpression">Whether headings such as "length" describe a gene, rather than name a feature.</param>
    public static TableColumns Find(string path, TableLayout layout, bool isExpression)
    {
        var all = Enumerable.Range(0, layout.Width)
            .Where(column => Heading(column).Length > 0 || Count(column, FieldKind.Empty) < layout.Sample.Length).ToArray();
        if (all.Length == 0) throw TableLayout.NoNumbers(path);
        var isNumbered = IsNumbering(path, layout, all[0]);
        int start = 0, end = all.Length;
        while (start < end && (IsText(all[start]) || IsLeadingAnnotation(all[start]))) start++;
        while (end > start && (IsText(all[end - 1]) || Label().IsMatch(Heading(all[end - 1])))) end--;
        if (start == end) throw TableLayout.NoNumbers(path);

        var values = all[start..end];
        if (Array.FindIndex(values, IsText) is >= 0 and var stray)
        {
            throw new InputException(
                $"{path}: column {values[stray] + 1} {InputFile.Quote(Heading(values[stray]))} holds text but follows column "
                + $"{values[0] + 1} {InputFile.Quote(Heading(values[0]))}, which holds numbers, so it is "
                + "unclear where the values begin. Remove the columns that are neither names nor values.");
        }

        int[] annotations = [.. all[..start], .. all[end..]];
        var names = Array.FindAll(annotations, column => column == all[0] || IsText(column))
            .Where(column => !Label().IsMatch(Heading(column)) || (column == all[0] && IsText(column) && AreDistinct(column)))
            .ToArray();
        // Row numbers give way to real names beside them.
        if (isNumbered && names is [_, var second, ..] && NameClues.NameHeading().IsMatch(Heading(second))) names = names[1..];
        return new(
            values, annotations, names is [var name, ..] && (name == all[0] || isNumbered || AreDistinct(name)) ? name : -1);

        string Heading(int column) => layout.Headings?[column] ?? "";

        int Count(int column, FieldKind kind) => layout.Sample.Count(row => row.Kinds[column] == kind);

        bool IsText(int column) =>
            Count(column, FieldKind.Word) is > 0 and var words && words > 2 * Count(column, FieldKind.Number);

        bool AreDistinct(int column) => 2 * Texts(path, layout, column).Distinct().Count() > layout.Sample.Length;

        bool IsLeadingAnnotation(int column) =>
            Label().IsMatch(Heading(column)) || (isExpression && GeneProperty().IsMatch(Heading(column)))
            || (Heading(column).Length > 0 && NameClues.NameHeading().IsMatch(Heading(column)))
            || (column == all[0] && NamesRows(column));

        // Names may be numbers, as Entrez ids are.
        bool NamesRows(int column) =>
            isNumbered || layout.Headings?[column] == ""
            || 2 * Count(column, FieldKind.Number) < Count(column, FieldKind.Word) + Count(column, FieldKind.Garbled)
            || (all.Length > 2 && (IsText(all[1]) || (!HeadsCell(column) && all.Skip(1).Take(20).All(HeadsCell))));

        bool HeadsCell(int column) => NameClues.Cell().IsMatch(Heading(column));
    }

    /// <summary>A heading that shows the rows to be genes, as featureCounts writes them.</summary>
    [GeneratedRegex(
        @"^((gene|transcript|effective|exon)[-_. ]?)?"
        + "(chr|chrom|chromosome|seqnames?|start|end|stop|strand|length|width|gc|biotype|description)$",
        RegexOptions.IgnoreCase)]
    public static partial Regex GeneProperty();

    [GeneratedRegex(@"^(label|class|cluster|batch|group|cell[-_. ]?type|total|sum|grand total)s?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    private static bool IsNumbering(string path, TableLayout layout, int column) =>
        (layout.Sample.Length >= 5 || layout.Headings?[column] == "") && NameClues.AreRowNumbers(Texts(path, layout, column));

    private static IEnumerable<string> Texts(string path, TableLayout layout, int column) =>
        layout.Sample.Select(row => row.Texts(new(path), column + 1).ElementAtOrDefault(column) ?? "");
}
