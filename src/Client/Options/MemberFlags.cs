using System.CommandLine;
using ScClust.Formats;
using ScClust.Grains.Methods.Ensembles;

namespace ScClust.Client.Options;

/// <summary>The arguments of SAFE's and SAME's <c>individual_clustering</c>.</summary>
internal static class MemberFlags
{
    private static readonly MemberOptions Usual = new();

    private static readonly Option<MemberKind[]> Kinds = Flag.List(
        "--members", "NAME,...", "Two or more of sc3, cidr, seurat and tsne; by default all, and with --batch the last two",
        Flag.Words<MemberKind>(), Flag.ParseWord<MemberKind>);

    private static readonly Option<bool> GeneFilter =
        Flag.Switch("--gene-filter", "sc3: keep the genes seen in 10% to 90% of cells");

    private static readonly Option<int> SvmMax =
        Flag.Whole("--svm-max", "sc3: cluster at most N cells, and label the others by an SVM", Usual.SvmMax, 20);

    private static readonly Option<bool> Step =
        Flag.Switch("--use-step-function", "cidr: impute wholly or not at all; false does so by degrees").Defaulting(true);

    private static readonly Option<int?> Components =
        Flag.OptionalWhole("--n-pc", "seurat: the components; by default as many as CIDR takes", 1, 500);

    private static readonly Option<double> Resolution =
        Flag.Number("--resolution", "seurat: higher gives more clusters", Usual.Resolution, 0, 1e6);

    private static readonly Option<int> MinCells =
        Flag.Whole("--seurat-min-cell", "seurat: with fewer cells, --resolution-min holds", Usual.SeuratMinCells, 0);

    private static readonly Option<double> SmallResolution =
        Flag.Number("--resolution-min", "seurat: the resolution for few cells", Usual.SmallResolution, 0, 1e6);

    private static readonly Option<int?> Genes =
        Flag.OptionalWhole("--var-genes", "tsne: the genes of largest variance; by default all", 2, ushort.MaxValue);

    /// <summary>By <see cref="MemberKind"/>.</summary>
    private static Option[][] Own => [[GeneFilter, SvmMax], [Step], [Components, Resolution, MinCells, SmallResolution], [Genes]];

    public static Option[] All => [Kinds, .. Own.SelectMany(own => own)];

    public static MemberOptions Of(ParseResult parsed, bool integrated)
    {
        MemberKind[] possible = integrated ? [MemberKind.Seurat, MemberKind.Tsne] : Usual.Kinds;
        MemberKind[] kinds = parsed.Gives(Kinds) ? [.. parsed.GetValue(Kinds)!.Distinct().Order()] : possible;
        if (kinds.Except(possible).Any())
            throw new InputException(
                "Batches are integrated in components, which sc3 and cidr do not take. Leave out --members, or add "
                + "--integrate none.");
        if (kinds.Length < 2) throw new InputException("An ensemble needs two members. Name more in --members.");
        parsed.Refuse([Genes], when: integrated, "--integrate none, as t-SNE otherwise takes the integrated components");
        foreach (var kind in Usual.Kinds)
            parsed.Refuse(Own[(int)kind], when: !kinds.Contains(kind), $"{Flag.WordOf(kind)} among the members");
        return new()
        {
            Kinds = kinds,
            GeneFilter = parsed.GetValue(GeneFilter),
            SvmMax = parsed.GetValue(SvmMax),
            SmoothImputation = !parsed.GetValue(Step),
            Components = parsed.GetValue(Components),
            Resolution = parsed.GetValue(Resolution),
            SeuratMinCells = parsed.GetValue(MinCells),
            SmallResolution = parsed.GetValue(SmallResolution),
            VariableGenes = parsed.GetValue(Genes),
        };
    }
}
