using ScClust.Formats;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Genes;
using ScClust.Numerics.QualityControl;

namespace ScClust.Grains.Preparation.Filtering;

/// <summary>Which rows are what.</summary>
/// <param name="Genes">The rows that are neither antibodies nor guides; null if those are all rows, or none.</param>
/// <param name="OnlyTags">Whether they are none. The tags are then analysed as genes would be.</param>
/// <param name="Mitochondrial">Among all rows.</param>
/// <param name="Antibodies">Among all rows.</param>
/// <param name="Controls">Among the antibodies.</param>
/// <param name="Guides">Among all rows.</param>
/// <param name="Warnings">Of listed names that the input lacks.</param>
internal sealed record FeatureRows(
    Artifact<GeneList>? Genes, bool OnlyTags, int[] Mitochondrial, int[] Antibodies, int[] Controls, int[] Guides,
    string[] Warnings);

/// <summary>Part 1 lists the antibodies.</summary>
[Kind("sort-features", 1)]
internal sealed record SortFeatures(Artifact<GeneNames> Names, string[]? MitoGenes, string[]? ControlAntibodies)
    : GatherStep<FeatureRows>
{
    protected override FeatureRows Run(StepContext context)
    {
        var (names, warnings) = (context.Load(Names), new List<string>());
        var all = Arrays.Sequence(names.Ids.Length);
        int[] OfType(string type) =>
            Array.FindAll(all, row => names.Types[row].Contains(type, StringComparison.OrdinalIgnoreCase));
        int[] Listed(string option, string[] genes) =>
            new NamedGenes(option, genes).Rows(new(names.Ids, names.Symbols), warnings);

        int[] antibodies = OfType("Antibody"), guides = OfType("CRISPR"), genes = [.. all.Except(antibodies).Except(guides)];
        if (ControlAntibodies is not null && antibodies is [])
            throw new InputException("--control-antibodies needs rows of the type \"Antibody Capture\". Add --feature-type all.");
        var controls = Array.ConvertAll(
            ControlAntibodies is null ? [] : Listed("--control-antibodies", ControlAntibodies),
            row => Array.IndexOf(antibodies, row));
        if (controls.Contains(-1))
            throw new InputException("--control-antibodies names a feature that is no antibody. Remove it.");
        if (antibodies is not []) context.SavePart(1, new GeneList(antibodies));
        return new(
            genes.Length > 0 && genes.Length < all.Length ? context.SavePart(0, new GeneList(genes)) : null, genes is [],
            MitoGenes is null ? MitochondrialGenes.Find(names.Ids, names.Symbols) : Listed("--mito-genes", MitoGenes), antibodies,
            controls, guides, [.. warnings]);
    }
}

/// <summary>The genes that enough cells detect.</summary>
[Kind("common-genes", 1)]
internal sealed record CommonGenes(Artifact<GeneMoments> Counts, int MinCells, string Remedy) : GatherStep<GeneList>
{
    protected override GeneList Run(StepContext context)
    {
        var detected = context.Load(Counts).Detected;
        return Array.FindAll(Arrays.Sequence(detected.Length), gene => detected[gene] >= MinCells) is [_, ..] genes
            ? new(genes)
            : throw new InputException($"No gene is detected in {MinCells:N0} cells. {Remedy}");
    }
}
