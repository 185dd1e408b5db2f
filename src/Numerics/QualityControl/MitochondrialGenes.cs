using System.Text.RegularExpressions;

namespace ScClust.Numerics.QualityControl;

/// <summary>Recognises mitochondrial genes by name.</summary>
internal static partial class MitochondrialGenes
{
    /// <summary>The rows whose symbol has the prefix, in either letter case, or whose id is one of Ensembl's for them.</summary>
    public static int[] Find(string[] ids, string[] symbols) =>
        [.. Enumerable.Range(0, ids.Length).Where(gene => Symbol().IsMatch(symbols[gene]) || EnsemblId().IsMatch(ids[gene]))];

    // MT-CO1, the fly's mt:CoI and R's MT.CO1, also behind a genome's name, as in GRCh38_MT-CO1.
    [GeneratedRegex("(^|_)[Mm][Tt](-[0-9]|[-:.][A-Za-z])")]
    private static partial Regex Symbol();

    // The 13 protein-coding genes of human and of mouse.
    [GeneratedRegex(
        @"(^|_)(ENSG00000(198(888|763|804|712|899|938|840|886|786|695|727)|228253|212907)"
        + @"|ENSMUSG000000(643(41|45|51|54|56|57|58|60|63|67|68|70)|65947))(\.|$)")]
    private static partial Regex EnsemblId();
}
