using System.Text;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>A user's list of distinct gene names.</summary>
internal sealed record NamedGenes(string Name, string[] Genes)
{
    /// <summary>Reads one list: a gene on each line, all on one line, or a table's column of genes.</summary>
    public static NamedGenes Read(string path, List<string> notes)
    {
        var sets = ReadSets(path, notes);
        if (sets.Length == 1) return sets[0];
        notes.Add($"The {sets.Length:N0} sets of {Path.GetFileName(path)} were read as one list.");
        return new(Stem(path), [.. sets.SelectMany(set => set.Genes).Distinct()]);
    }

    /// <summary>Reads a .gmt file, a table with columns for gene and set, or else one list, named after its file.</summary>
    public static NamedGenes[] ReadSets(string path, List<string> notes)
    {
        var rows = TextRows.Read(path, notes);
        rows.RemoveAll(row => row.Filled == 0 || (row.Fields[0].StartsWith('#') && !IsGeneHeading(row.Fields[0])));
        var pairs = Path.GetFileName(path).Contains(".gmt", StringComparison.OrdinalIgnoreCase)
            ? rows.SelectMany(row => row.Fields.Skip(2).Select(gene => (Set: row.Fields[0], Gene: gene)))
            : Pairs(path, rows, notes);
        NamedGenes[] sets =
        [
            .. pairs.Where(pair => pair.Gene.Length > 0 && !NumberText.IsMissing(pair.Gene))
                .GroupBy(
                    pair => pair.Set.Replace('\u00A0', ' '),
                    (set, members) => new NamedGenes(set, [.. members.Select(pair => pair.Gene).Distinct()])),
        ];
        if (sets.Length == 0) throw new InputException($"{path}: the file names no gene. Put one on each line.");
        if (Array.Find(sets, set => set.Name == "") is { } nameless)
            throw new InputException(
                $"{path}: the gene {InputFile.Quote(nameless.Genes[0])} is in a set without a name. Name the set on every row.");
        DateNames.Note([.. sets.SelectMany(set => set.Genes).Distinct()], notes);
        return sets;
    }

    /// <summary>The ascending rows of these genes. Names that match nothing get a note, and none matching is refused.</summary>
    public int[] Rows(GeneIndex index, List<string> notes, string among = "the input")
    {
        var absent = Array.FindAll(Genes, gene => !index.Find(gene).Any());
        var examples = string.Join(", ", absent.Take(5).Select(InputFile.Quote));
        if (absent.Length == Genes.Length)
        {
            throw new InputException(
                $"No gene of the list {InputFile.Quote(Name)} is in {among}: the list has {examples}, and {among} such as "
                + $"{InputFile.Quote(index.Example)}. Use {among}'s ids or symbols.");
        }
        if (absent.Length > 0)
            notes.Add(
                $"{absent.Length:N0} of the {Genes.Length:N0} genes of {InputFile.Quote(Name)} are not in "
                + $"{among}, such as {examples}.");
        if (Array.Find(Genes, gene => !index.HasExactly(gene) && index.Find(gene).Any()) is { } loose)
            notes.Add(
                $"Some genes of {InputFile.Quote(Name)}, such as {InputFile.Quote(loose)}, match but for "
                + "letter case or version.");
        return [.. Genes.SelectMany(index.Find).Distinct().Order()];
    }

    /// <summary>The same for many lists, with one note for all. A list without a match is left out.</summary>
    public static (string Name, int[] Rows)[] Match(
        NamedGenes[] lists, GeneIndex index, List<string> notes, string among = "the input")
    {
        var name = lists is [var only] ? only.Name : $"{lists[0].Name} and {lists.Length - 1:N0} more";
        new NamedGenes(name, [.. lists.SelectMany(list => list.Genes).Distinct()]).Rows(index, notes, among);
        var found = Array.ConvertAll(
            lists, list => (list.Name, Rows: list.Genes.SelectMany(index.Find).Distinct().Order().ToArray()));
        if (Array.FindAll(found, list => list.Rows is []) is [var first, ..] empty)
            notes.Add($"Lists with no gene in {among} were left out ({empty.Length:N0}), such as {InputFile.Quote(first.Name)}.");
        return Array.FindAll(found, list => list.Rows is not []);
    }

    private static IEnumerable<(string Set, string Gene)> Pairs(string path, List<TextRow> rows, List<string> notes)
    {
        var (file, stem) = (Path.GetFileName(path), Stem(path));
        var start = rows.Take(20).ToList().FindIndex(row => row.Fields.Any(IsGeneHeading));
        if (start < 0)
        {
            if (rows.Count == 1) return rows[0].Fields.Select(gene => (stem, gene));
            if (rows.Find(row => row.Filled > 1 && IsWord(row.Fields[1])) is { } wide)
                throw InputFile.Fault(
                    path, wide.Line, "there are several columns of text. Head the one with the genes \"gene\".");
            return rows.Select(row => (stem, row.Fields[0]));
        }

        var header = rows[start].Fields;
        rows = rows[(start + 1)..];
        // R writes no heading above the names of rows.
        if (rows.Count > 0 && rows.TrueForAll(row => row.Filled == header.Length + 1)) header = ["", .. header];
        if (rows.Find(row => row.Filled > header.Length) is { } ragged)
            throw InputFile.Fault(
                path, ragged.Line, "the row has more fields than the header. Quote text that holds the separator.");
        var genes = Array.FindIndex(header, IsGeneHeading);
        var sets = Array.FindIndex(header, IsSetHeading);
        if (start > 0) notes.Add($"In {file}, the text above the header was taken as a title and skipped.");
        if (header.Count(heading => heading.Length > 0) > 1)
            notes.Add($"The genes of {file} are those of its column {InputFile.Quote(header[genes])}.");
        return rows.Select(row => (row.Fields.ElementAtOrDefault(sets) ?? stem, row.Fields.ElementAtOrDefault(genes) ?? ""));
    }

    private static bool IsWord(string text) => NumberText.Read(Encoding.UTF8.GetBytes(text), out _) == FieldKind.Word;

    // R heads a vector "x".
    public static bool IsGeneHeading(string text) =>
        text is "x" or "names" || (NameClues.NameHeading().IsMatch(text) && NameClues.GeneHeading().IsMatch(text));

    private static bool IsSetHeading(string text) => string.Concat(text.Where(char.IsLetter)).ToLowerInvariant()
        is "set" or "geneset" or "gsname" or "term" or "pathway" or "signature" or "celltype" or "cluster";

    private static string Stem(string path) =>
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
}
