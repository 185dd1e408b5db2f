using System.CommandLine;
using ScClust.Grains.Preparation.Batches;
using ScClust.Numerics.Blocks;

namespace ScClust.Client.Options;

/// <summary>The options of batches.</summary>
internal static class BatchFlags
{
    public static readonly Option<string?> Column =
        Flag.Text("--batch", "COLUMN", "The metadata column with each cell's batch; with several inputs, 'sample' is one");

    private static readonly Option<WeightPolicy> Weights =
        Flag.Word(
            "--block-weights", "How much a batch counts: by size between two bounds, alike, or by size", WeightPolicy.Variable);

    private static readonly Option<WholeRange?> Bounds =
        Flag.Range("--weight-bounds", "The sizes between which a variable weight rises from 0 to 1; by default 0..1000", 0,
            int.MaxValue);

    /// <summary>Each word of --integrate, the default first, with its own options.</summary>
    private static readonly (string Word, Option[] Own, Func<ParseResult, Integration> Read)[] Integrations =
    [
        ("mixing", IntegrationFlags.OfMixing, IntegrationFlags.Mixing),
        ("residual", [], _ => new BlockedPca(BlockedPcaKind.Residual)),
        ("cca", IntegrationFlags.OfAnchors, IntegrationFlags.Anchors),
        ("css", IntegrationFlags.OfSpectrum, IntegrationFlags.Spectrum),
        ("none", [], _ => new BlockedPca(BlockedPcaKind.None)),
        ("multi-batch", [], _ => new BlockedPca(BlockedPcaKind.MultiBatch)),
        ("multi-batch-residuals", [], _ => new BlockedPca(BlockedPcaKind.MultiBatchResiduals)),
    ];

    public static readonly Option<string?> Integrate = Flag.OneOf(
        "--integrate", "How batches are brought together",
        [.. Integrations.Select(own => own.Word)]).Defaulting(Integrations[0].Word);

    public static readonly OptionGroup Group =
        new("Batches", "pca", [Weights, Bounds, .. Integrations.SelectMany(own => own.Own).Distinct()]);

    public static Option[] Weighing => [Weights, Bounds];

    /// <summary>Whether batches are to be brought together, which only components can do.</summary>
    public static bool Integrates(ParseResult parsed) => parsed.Gives(Column) && parsed.GetValue(Integrate) != "none";

    public static BatchOptions? Of(ParseResult parsed)
    {
        var column = parsed.GetValue(Column);
        parsed.Refuse([.. Group.Options, .. parsed.GetValue(Integrate) == "none" ? [] : new[] { Integrate }],
            when: column is null, "--batch");
        if (column is null) return null;
        var chosen = Array.Find(Integrations, own => own.Word == (parsed.Has(Integrate) ? parsed.GetValue(Integrate) : "none"));
        foreach (var other in Integrations) parsed.Refuse(other.Own.Except(chosen.Own), when: true, $"--integrate {other.Word}");
        return new(column, chosen.Read(parsed), WeightsOf(parsed));
    }

    public static BlockWeightOptions WeightsOf(ParseResult parsed)
    {
        parsed.Refuse([Bounds], when: parsed.GetValue(Weights) != WeightPolicy.Variable, "--block-weights variable");
        return parsed.GetValue(Bounds) is { } bounds
            ? new(WeightPolicy.Variable, bounds.First, bounds.Last)
            : new(parsed.GetValue(Weights));
    }
}
