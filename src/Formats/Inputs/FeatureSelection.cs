using ScClust.Formats.Text;
using ScClust.Numerics;

namespace ScClust.Formats.Inputs;

/// <summary>The rows of an input that <c>--feature-type</c> and <c>--genome</c> keep, and their names.</summary>
/// <param name="RowMap">For each input row its row in the chunks, ascending, or -1 if it is left out.</param>
/// <param name="Ids">Of the kept rows.</param>
/// <param name="Symbols">Of the kept rows; the id where there is none.</param>
/// <param name="Types">Of the kept rows; <see cref="GeneType"/> where the input has no types.</param>
internal sealed record FeatureSelection(int[] RowMap, string[] Ids, string[] Symbols, string[] Types)
{
    public const string GeneType = "Gene Expression", AllTypes = "all";

    /// <summary>Selects, and notes what was left out and what is odd about the names. Null stands for a missing column.</summary>
    /// <param name="path">For messages.</param>
    /// <param name="ids">One for each input row, as the next three are.</param>
    /// <param name="symbols">May hold empty names.</param>
    /// <param name="types">As 10x names them.</param>
    /// <param name="genomes">Empty for a row of no genome, such as an antibody.</param>
    /// <param name="options">The user's choice.</param>
    /// <param name="notes">Takes the notes.</param>
    /// <param name="skipped">Rows to leave out in any case.</param>
    public static FeatureSelection Select(
        string path, string[] ids, string[]? symbols, string[]? types, string[]? genomes, InputOptions options,
        List<string> notes, IReadOnlySet<int>? skipped = null)
    {
        if (types is null || Array.TrueForAll(types, type => type.Length == 0)) types = Array.ConvertAll(ids, _ => GeneType);
        var kept = OfGenome(path, OfType(path, types, options.FeatureType, notes), genomes, options.Genome, notes);
        if (skipped is not null) kept = Array.FindAll(kept, row => !skipped.Contains(row));
        if (kept.Length == 0) throw new InputException($"{path}: no gene or feature is left to read. Check the options.");

        var rowMap = new int[ids.Length];
        Array.Fill(rowMap, -1);
        for (var gene = 0; gene < kept.Length; gene++) rowMap[kept[gene]] = gene;
        var keptSymbols = Array.ConvertAll(kept, row => symbols?[row] is { Length: > 0 } symbol ? symbol : ids[row]);
        RepeatedNames.NoteGenes(keptSymbols, notes);
        DateNames.Note(keptSymbols, notes);
        var keptTypes = Array.ConvertAll(kept, row => IsGene(types[row]) ? GeneType : types[row]);
        return new(rowMap, Arrays.Gather<string>(ids, kept), keptSymbols, keptTypes);
    }

    public static bool IsGene(string type) => IsSame(type, GeneType);

    private static int[] OfType(string path, string[] types, string? wanted, List<string> notes)
    {
        var all = Arrays.Sequence(types.Length);
        if (wanted is not null && IsSame(wanted, AllTypes))
        {
            if (types.Any(type => !IsSame(type, types[0])))
                notes.Add($"Kept {Tally(types)} features. Antibodies and guides are measured apart from genes.");
            return all;
        }
        var kept = Array.FindAll(all, row => IsSame(types[row], wanted ?? GeneType));
        if (kept.Length == all.Length) return all;

        var others = Tally(types.Where(type => !IsSame(type, wanted ?? GeneType)));
        if (kept.Length > 0)
        {
            notes.Add($"Kept the {kept.Length:N0} \"{types[kept[0]]}\" features and left out {others}. See --feature-type.");
            return kept;
        }
        if (wanted is not null)
            throw new InputException(
                $"{path}: no feature is of type \"{wanted}\". Give --feature-type all, or one of: {others}.");
        notes.Add($"No feature is of type \"{GeneType}\", so all were kept: {others}.");
        return all;
    }

    private static int[] OfGenome(string path, int[] rows, string[]? genomes, string? wanted, List<string> notes)
    {
        var named = genomes is null ? [] : rows.Select(row => genomes[row]).Where(genome => genome.Length > 0).ToArray();
        if (wanted is null)
        {
            if (named.Distinct().Skip(1).Any()) notes.Add($"Kept the genes of all genomes: {Tally(named)}. --genome picks one.");
            return rows;
        }
        if (named.Length == 0) throw new InputException($"{path}: the features name no genome. Leave out --genome.");
        if (!named.Contains(wanted))
            throw new InputException($"{path}: there is no genome \"{wanted}\". Give --genome one of: {Tally(named)}.");
        return Array.FindAll(rows, row => genomes![row] == wanted || genomes[row].Length == 0);
    }

    private static string Tally(IEnumerable<string> names)
    {
        const int Listed = 5;
        var counts = names.CountBy(name => name).ToList();
        return string.Join(", ", counts.Take(Listed).Select(count => $"{count.Value:N0} {InputFile.Quote(count.Key)}"))
            + (counts.Count > Listed ? " and others" : "");
    }

    // Spreadsheets and web pages turn spaces into no-break spaces.
    private static bool IsSame(string type, string other) =>
        type.Replace('\u00A0', ' ').Equals(other, StringComparison.OrdinalIgnoreCase);
}
