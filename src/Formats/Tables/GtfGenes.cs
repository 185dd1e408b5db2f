using System.Text;
using ScClust.Formats.Text;

namespace ScClust.Formats.Tables;

/// <summary>Reads the genes of a GTF file, line by line, as it may hold gigabytes of exons.</summary>
internal static class GtfGenes
{
    private const int Fields = 9;

    public static string[] Header => ["gene_id", "symbol", "chromosome", "biotype"];

    public static bool IsNamedSo(string path) =>
        Path.GetFileName(path).Split('.').Skip(1).TakeLast(2).Contains("gtf", StringComparer.OrdinalIgnoreCase);

    /// <summary>A row for each gene_id, from its first line.</summary>
    public static List<string[]> Read(string path, List<string> notes) => TextBlockReader.BlamingDamage(path, () =>
    {
        var (genes, seen, decoder, last) =
            (new List<string[]>(), new HashSet<string>(), new NameDecoder(path), Array.Empty<byte>());
        using var reader = new TextBlockReader(path);
        reader.VisitLines((line, number) =>
        {
            if (line.Trim(" \t"u8) is [] or [(byte)'#', ..] || line.StartsWith("track "u8)) return true;
            // Text that was pasted from a page may have no-break spaces between keys and values.
            var attributes = line.IndexOf("\u00A0"u8) < 0
                ? line
                : Encoding.UTF8.GetBytes(decoder.Decode(line, number).Replace('\u00A0', ' '));
            for (var field = 1; field < Fields; field++)
                attributes = attributes.IndexOf((byte)'\t') is >= 0 and var tab ? attributes[(tab + 1)..] : [];
            var id = Attribute(attributes, "gene_id"u8);
            if (id.IsEmpty && attributes.IndexOf("gene_id"u8) < 0)
                throw InputFile.Fault(path, number,
                    "a GTF line has 9 fields with tabs between them, and a gene_id in the last. Give a GTF file or a table.");
            if (id.IsEmpty || id.SequenceEqual(last)) return true;
            last = id.ToArray();
            if (seen.Add(Encoding.Latin1.GetString(id)))
            {
                // Ensembl, GENCODE and RefSeq differ in these keys.
                genes.Add(
                [
                    decoder.Decode(id, number), decoder.Decode(Either(attributes, "gene_name"u8, "gene"u8), number),
                    decoder.Decode(line[..line.IndexOf((byte)'\t')], number),
                    decoder.Decode(Either(attributes, "gene_biotype"u8, "gene_type"u8), number),
                ]);
            }
            return true;
        });
        decoder.Note(notes);
        return genes;
    });

    private static ReadOnlySpan<byte> Either(ReadOnlySpan<byte> attributes, ReadOnlySpan<byte> key, ReadOnlySpan<byte> other) =>
        Attribute(attributes, key) is { IsEmpty: false } value ? value : Attribute(attributes, other);

    private static ReadOnlySpan<byte> Attribute(ReadOnlySpan<byte> attributes, ReadOnlySpan<byte> key)
    {
        foreach (var range in attributes.Split((byte)';'))
        {
            // A spreadsheet quotes the whole field, and doubles the quotes in it.
            var pair = attributes[range].Trim(" \"\t"u8);
            if (pair.StartsWith(key) && pair[key.Length..] is [(byte)' ', .. var value]) return value.Trim(" \""u8);
        }
        return [];
    }
}
