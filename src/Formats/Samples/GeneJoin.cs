using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Samples;

/// <summary>The genes of several samples as one list.</summary>
/// <param name="Origins">For each joined gene, the first sample that has it and its row there.</param>
/// <param name="RowMaps">For each sample and row, the joined gene, or -1.</param>
internal sealed record GeneJoin((int Sample, int Row)[] Origins, int[][] RowMaps)
{
    /// <summary>Joins by id, or by symbol if the samples share clearly more of those.</summary>
    public static GeneJoin Of(CountSource[] samples, List<string> notes)
    {
        var byId = Array.ConvertAll(samples, sample => Keys(sample.GeneIds));
        var bySymbol = Array.ConvertAll(samples, sample => Keys(sample.GeneSymbols));
        var keys = Shared(bySymbol).Count > 2 * Shared(byId).Count ? bySymbol : byId;
        if (keys == bySymbol) notes.Add("The samples were joined by gene symbol, as their ids differ.");
        for (var i = 1; i < samples.Length; i++)
        {
            var common = Shared([keys[0], keys[i]]).Count;
            if (2 * common >= Math.Min(keys[0].Length, keys[i].Length)) continue;
            throw new InputException(
                $"{samples[i].Files[0]}: only {common:N0} of its {keys[i].Length:N0} genes, named like "
                + $"{InputFile.Quote(samples[i].GeneIds[0])}, are in {samples[0].Files[0]}, with names like "
                + $"{InputFile.Quote(samples[0].GeneIds[0])}. Give samples of one species, with one kind of gene name.");
        }

        // Programs drop genes that were never seen, so absent means 0; but not for values that are centred or are no expression.
        var shared = Shared(keys);
        var keepAll = samples[0].Values is not (ValueKind.Scaled or ValueKind.Features);
        var places = new Dictionary<(string, int), int>();
        var origins = new List<(int, int)>();
        var maps = keys.Select((sampleKeys, sample) => sampleKeys.Select((key, row) =>
        {
            if (!keepAll && !shared.Contains(key)) return -1;
            if (places.TryAdd(key, origins.Count)) origins.Add((sample, row));
            return places[key];
        }).ToArray()).ToArray();

        if (origins.Count == 0)
            throw new InputException("No gene or feature is in all the samples. Give samples that share some.");
        if (keys.SelectMany(sampleKeys => sampleKeys).Distinct().Count() - shared.Count is > 0 and var partial)
            notes.Add(
                $"{shared.Count:N0} genes are in every sample. The other {partial:N0} "
                + $"{(keepAll ? "count as 0 where they are absent" : "were left out")}.");
        return new([.. origins], maps);
    }

    /// <summary>The second gene of a name meets the second of that name in another sample.</summary>
    private static (string Name, int Repeat)[] Keys(string[] names)
    {
        var seen = new Dictionary<string, int>();
        return [.. names.Select(NameClues.WithoutVersion).Select(name => (name, seen[name] = seen.GetValueOrDefault(name) + 1))];
    }

    private static HashSet<(string, int)> Shared((string, int)[][] keys)
    {
        var shared = keys[0].ToHashSet();
        foreach (var other in keys.Skip(1)) shared.IntersectWith(other);
        return shared;
    }
}
