using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>What a user's table or GTF file says of genes.</summary>
internal sealed class GeneAnnotation(string path, string[] header, List<string[]> rows)
{
    public static GeneAnnotation Read(string path, List<string> notes)
    {
        if (File.Exists(path) && GtfGenes.IsNamedSo(path)) return new(path, GtfGenes.Header, GtfGenes.Read(path, notes));
        var rows = TextRows.Read(path, notes);
        rows.RemoveAll(row => row.Filled == 0 || (row.Fields[0].StartsWith('#') && !NamedGenes.IsGeneHeading(row.Fields[0])));
        var start = rows.Take(20).ToList().FindIndex(row => row.Filled > 1 && row.Fields.Any(IsHeading));
        if (start < 0)
            throw new InputException(
                $"{path}: no row has headings such as \"gene\" and \"biotype\". Give a table with a header and at least two "
                + "columns, or a GTF file whose name ends in .gtf or .gtf.gz.");
        if (start > 0) notes.Add($"In {Path.GetFileName(path)}, the text above the header was taken as a title and skipped.");
        var header = rows[start].Fields;
        rows = rows[(start + 1)..];
        // R writes no heading above the names of rows.
        if (rows.TrueForAll(row => row.Fields.Length == header.Length + 1) && rows.Exists(row => row.Filled > header.Length))
            header = ["", .. header];
        return rows.Find(row => row.Filled > header.Length) is { } ragged
            ? throw InputFile.Fault(
                path, ragged.Line, "the row has more fields than the header. Quote text that holds the separator.")
            : new(path, header, rows.ConvertAll(row => row.Fields));
    }

    /// <summary>
    /// The annotation of each of an input's genes, by the column that names most of them. Several rows of one gene, as for its
    /// GO terms, are joined.
    /// </summary>
    public AnnotatedGenes Join(string[] ids, string[] symbols, List<string> notes)
    {
        static string Field(string[] row, int column) =>
            column < row.Length && !NumberText.IsMissing(row[column]) ? row[column].Replace('\u00A0', ' ') : "";
        var index = new GeneIndex(ids, symbols);
        var (key, matches) = header
            .Select((_, column) => rows.Where(row => Field(row, column) != "")
                .SelectMany(row => index.Find(Field(row, column)), (row, gene) => (gene, row))
                .ToLookup(match => match.gene, match => match.row))
            .Index().MaxBy(column => column.Item.Count);
        if (matches.Count == 0)
            throw new InputException(
                $"{path}: no column names any of the input's genes, such as {InputFile.Quote(index.Example)}. Give the "
                + "annotation of the same species, with the input's ids or symbols.");
        notes.Add(
            $"{Path.GetFileName(path)} annotates {matches.Count:N0} of the {ids.Length:N0} genes, by its column "
            + $"{InputFile.Quote(header[key])}.");
        string Joined(int gene, int column) =>
            string.Join("; ", matches[gene].Select(row => Field(row, column)).Where(text => text != "").Distinct());
        return new(key, [.. header.Select((name, column) => Column.Text(
            name, [.. ids.Select((_, gene) => Joined(gene, column) is not "" and var text ? text : "NA")]))]);
    }

    private static bool IsHeading(string text) => NamedGenes.IsGeneHeading(text)
        || AnnotatedGenes.IsChromosome(text) || AnnotatedGenes.IsBiotype(text)
        || AnnotatedGenes.Letters(text) is "nameincountmatrix" or "genestableid" or "description";
}

/// <summary>Columns with a row for each gene of the input, and which of them named the genes.</summary>
internal sealed record AnnotatedGenes(int Key, Column[] Columns)
{
    public int[] Mitochondrial => Where(IsChromosome, text => Letters(text) is "mt" or "m" or "chrm" or "chrmt");

    public int[] Coding => Where(IsBiotype, text => Letters(text) == "proteincoding");

    public int[] WithSymbol => Where(NameClues.SymbolHeading().IsMatch, text => text != "NA");

    public static bool IsChromosome(string heading) => Letters(heading)
        is "chromosome" or "chromosomename" or "chromosomescaffoldname" or "chr" or "chrom" or "seqname" or "seqnames";

    public static bool IsBiotype(string heading) => Letters(heading) is "biotype" or "genebiotype" or "genetype" or "typeofgene";

    public static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The columns that add something, under names that differ from each other and from those given.</summary>
    public Column[] Beside(IEnumerable<string> taken)
    {
        var names = taken.ToHashSet();
        string Free(string name) => names.Add(name) ? name : Free($"annotation_{name}");
        return [.. Columns.Where((column, at) => at != Key && column.Texts.Any(text => text != "NA"))
            .Select(column => column with { Name = Free(column.Name == "" ? "unnamed" : column.Name) })];
    }

    private int[] Where(Func<string, bool> heading, Func<string, bool> holds) =>
        [.. Columns.Where(column => heading(column.Name))
            .SelectMany(column => column.Texts.Index().Where(gene => gene.Item.Split("; ").Any(holds)), (_, gene) => gene.Index)
            .Distinct().Order()];
}
