using System.Text.RegularExpressions;

namespace ScClust.Formats.Inputs;

/// <summary>What names and headings give away about the things they name.</summary>
internal static partial class NameClues
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>Whether the names are 0, 1, 2 and so on, or 1, 2, 3, as pandas and R number rows.</summary>
    public static bool AreRowNumbers(IEnumerable<string> names) =>
        names.Index().All(name => name.Item == $"{name.Index}") || names.Index().All(name => name.Item == $"{name.Index + 1}");

    /// <summary>An Ensembl id without its version; any other name as it is.</summary>
    public static string WithoutVersion(string id) =>
        VersionedId().Match(id) is { Success: true } match ? match.Groups[1].Value : id;

    /// <summary>The heading of a column of names, such as gene_id, Barcode or nothing at all.</summary>
    [GeneratedRegex(
        @"^#?((gene|cell|barcode|sample|feature|transcript|probe|ensembl|entrez|hgnc|mgi|external|tracking|target"
        + @"|series|row|obs|var|id|name|symbol|index|ref|unnamed: 0)s?[-_. /\\]*){0,4}$",
        AnyCase)]
    public static partial Regex NameHeading();

    [GeneratedRegex("gene|feature|transcript|probe|ensembl|entrez|symbol|tracking|target", AnyCase)]
    public static partial Regex GeneHeading();

    [GeneratedRegex("cell|barcode|sample|series|obs", AnyCase)]
    public static partial Regex CellHeading();

    [GeneratedRegex(@"^((external|hgnc|mgi)?[-_. ]?(gene|feature)?[-_. ]?(short_)?(symbol|name)s?|genes?)$", AnyCase)]
    public static partial Regex SymbolHeading();

    /// <summary>A barcode, an archive's accession of a sample, an alignment file, or a name such as cell12.</summary>
    [GeneratedRegex(@"(?-i:[ACGT]{8})|^(GSM|[SED]RR)\d{5}|\.bam$|^(cell|sample|bc|barcode|spot)[-_. ]?\d", AnyCase)]
    public static partial Regex Cell();

    /// <summary>An id from a gene database, or a name such as gene12 or PC3.</summary>
    [GeneratedRegex(
        @"ENS[A-Z]{0,5}[GT]\d{5}|^(FBgn|WBGene|[NX][MR]_|AT[1-5CM]G|ERCC-)\d{5}|^Y[A-P][LR]\d{3}[CW]"
        + @"|^(gene|feature|PC|dim|UMAP|tSNE)[-_. ]?\d+$",
        AnyCase)]
    public static partial Regex GeneId();

    /// <summary>
    /// Symbols of large families and of much-used genes, of which almost any set of human or mouse genes has some.
    /// </summary>
    [GeneratedRegex(
        @"^(MT-[A-Z]{2,3}\d?|M?RP[LS]\d+[A-Z]?|SLC\d+A\d+|(ZNF|ZFP|TMEM|CCDC|LINC|KRT|CXCL|CCL|SOX|OLFR)\d+|C\d+orf\d+|\w+\dRik"
        + @"|COL\d+A\d|HLA-\w+|S100A\d+|NDUF\w+|HOX[A-D]\d+|CD(3[DEG]|8[AB]|79[AB])|ACTB|GAPDH|MALAT1|B2M|EEF1A1|TMSB4X|XIST"
        + @"|MS4A\d+|LYZ2?|NKG7|GNLY|PTPRC|EPCAM|PECAM1|VIM|MKI67|TOP2A|GFAP|NANOG|POU5F1|GATA\d|TP53|A1BG|XKR4)$",
        AnyCase)]
    public static partial Regex KnownSymbol();

    [GeneratedRegex(@"^(ENS[A-Z]*\d+)\.\d+$")]
    private static partial Regex VersionedId();
}
