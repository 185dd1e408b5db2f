using System.CommandLine;
using System.Text;
using ScClust.Client.Display;
using ScClust.Client.Options;
using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Results;
using ScClust.Numerics;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Differential;
using ScClust.Numerics.Statistics;

namespace ScClust.Client.Commands.Steps;

/// <summary>It reads lists of names and no matrix, so it needs no silo.</summary>
internal static class EnrichCommand
{
    // As many as a clustering lists for each cluster.
    private const int MarkersTaken = 50;

    private static readonly Argument<string> Lists = new("GENES")
    {
        Description = "A list of genes, a table with columns 'cluster' and 'gene', or a result folder with markers",
    };
    private static readonly Option<string?> Universe =
        Flag.Text("--universe", "FILE", "All genes that could have been listed; by default those that the result detects");
    private static readonly Option<int?> Top =
        Flag.OptionalWhole("--top", $"Take each list's first genes; by default all of a file and {MarkersTaken} of a result", 1);
    private static readonly Option<string?> Out = Flag.Text("--out", "FILE", "The table to write; by default standard output");

    public static Command Create(Terminal terminal)
    {
        var command = new DocumentedCommand(
            "enrich", "Test which gene sets are over-represented in lists of genes, by the hypergeometric tail.",
            "scclust enrich results --gene-sets hallmarks.gmt --out enrichment.tsv",
            "scclust enrich hits.txt --gene-sets hallmarks.gmt --universe expressed.txt")
        {
            Lists,
        };
        command.AddRange([GeneFlags.Sets, Universe, Top, Out, OutputFlags.Force]);
        command.SetAction(parsed =>
        {
            parsed.Refuse([OutputFlags.Force], when: !parsed.Gives(Out), "--out");
            var notes = new List<string>();
            var table = Run(parsed, notes);
            foreach (var note in notes.Append(table.FormulaWarning()).OfType<string>()) terminal.Note($"Note: {note}");
            if (parsed.GetValue(Out) is not { } path) Print(terminal, table);
            else SingleFile.Publish(path, parsed.GetValue(OutputFlags.Force), table.ToFile().Write);
        });
        return command;
    }

    private static void Print(Terminal terminal, Table table)
    {
        var columns = table.Columns.Select(column => column with { Texts = Array.ConvertAll(column.Texts, Terminal.Printable) });
        terminal.Out.Write(Encoding.UTF8.GetString(TableRows.Of([.. columns], first: true).Text));
    }

    private static Table Run(ParseResult parsed, List<string> notes)
    {
        var (path, given) = (parsed.GetRequiredValue(Lists), UserFiles.Genes(parsed, Universe));
        var result = Directory.Exists(path);
        var lists = result ? Markers(path) : NamedGenes.ReadSets(path, notes);
        var (ids, symbols) = given is not null ? (given, given)
            : result ? Detected(path)
            : throw new InputException("The test needs all genes that could have been listed. Add --universe FILE.");
        var (index, top) = (new GeneIndex(ids, symbols), parsed.GetValue(Top) ?? (result ? MarkersTaken : int.MaxValue));
        var drawn = NamedGenes.Match(
            [.. lists.Select(list => list with { Genes = [.. list.Genes.Take(top)] })], index, notes, "the universe");
        var sets = NamedGenes.Match(GeneFlags.SetsOf(parsed), index, notes, "the universe");
        return Tabulate([.. drawn.SelectMany(list => Test(list, sets, symbols))]);
    }

    private static IEnumerable<Overlap> Test((string Name, int[] Rows) list, (string Name, int[] Rows)[] sets, string[] universe)
    {
        var (listed, drawn) = (list.Rows.ToHashSet(), list.Rows.Length);
        var overlaps = Array.ConvertAll(sets, set =>
        {
            var (shared, size) = (Array.FindAll(set.Rows, listed.Contains), set.Rows.Length);
            return new Overlap(
                list.Name, set.Name, drawn, size, Arrays.Gather<string>(universe, shared), (double)drawn * size / universe.Length,
                Hypergeometric.LogUpperTail(shared.Length, size, universe.Length - size, drawn));
        });
        var adjusted = ChangedShare.BenjaminiHochberg(Array.ConvertAll(overlaps, own => PortableMath.Exp(own.LogP)));
        return overlaps.Zip(adjusted, (own, rate) => own with { Adjusted = rate }).OrderBy(own => own.LogP);
    }

    private static Table Tabulate(Overlap[] rows) => new("enrichment.tsv",
    [
        Column.Text("list", [.. rows.Select(row => row.List)]), Column.Text("set", [.. rows.Select(row => row.Set)]),
        Column.Whole("list_size", [.. rows.Select(row => row.Drawn)]),
        Column.Whole("set_size", [.. rows.Select(row => row.Size)]),
        Column.Whole("overlap", [.. rows.Select(row => row.Genes.Length)]),
        Column.Significant("expected", [.. rows.Select(row => row.Expected)], 4),
        Column.Significant("p_value", [.. rows.Select(row => PortableMath.Exp(row.LogP))], 6),
        Column.Significant("log10_p", [.. rows.Select(row => row.LogP / PortableMath.Log(10))], 6),
        Column.Significant("fdr", [.. rows.Select(row => row.Adjusted)], 6),
        Column.Text("genes", [.. rows.Select(row => string.Join(',', row.Genes))]),
    ]);

    private static NamedGenes[] Markers(string folder)
    {
        var columns = Read(folder, "markers.tsv").Columns;
        string[] Texts(string name) => CellTable.Find(columns, name, Path.Combine(folder, "markers.tsv")).Texts;
        return [.. Texts("cluster").Zip(Texts("gene")).GroupBy(
            row => row.First, row => row.Second, (name, genes) => new NamedGenes(name, [.. genes]))];
    }

    /// <summary>The genes with a mean other than 0 in any cluster.</summary>
    private static (string[] Ids, string[] Symbols) Detected(string folder)
    {
        const string File = "cluster_means.tsv";
        if (Read(folder, File).Columns is not [var symbols, var ids, _, ..] columns)
            throw new InputException($"{Path.Combine(folder, File)} has no means. Restore it, or add --universe FILE.");
        var means = Array.ConvertAll(columns[2..], column => TsvReader.Numbers(column, Path.Combine(folder, File)));
        var rows = Array.FindAll(Arrays.Sequence(ids.Length), gene => means.Any(own => Math.Abs(own[gene]) > 0));
        return rows is []
            ? throw new InputException($"{Path.Combine(folder, File)} has no gene that was detected. Add --universe FILE.")
            : (Arrays.Gather<string>(ids.Texts, rows), Arrays.Gather<string>(symbols.Texts, rows));
    }

    private static Table Read(string folder, string file) =>
        Path.Combine(folder, file) is var path && File.Exists(path) && TsvReader.Read(
            path) is { Columns: [{ Length: > 0 }, ..] } table
            ? table
            : throw new InputException(
                $"{folder} has no {file} with rows. Give the result of a clustering or of 'scclust markers'.");

    private sealed record Overlap(string List, string Set, int Drawn, int Size, string[] Genes, double Expected, double LogP)
    {
        public double Adjusted { get; init; }
    }
}
