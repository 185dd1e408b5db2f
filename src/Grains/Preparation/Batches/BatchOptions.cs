using System.Text.Json.Serialization;
using ScClust.Formats;
using ScClust.Formats.Text;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Numerics.Blocks;

namespace ScClust.Grains.Preparation.Batches;

/// <summary>Batches get their own limits of quality and their own trends of variance, and are then brought together.</summary>
/// <param name="Column">Of the metadata.</param>
/// <param name="Integration">Brings them together.</param>
/// <param name="Weights">How much each counts.</param>
internal sealed record BatchOptions(string Column, Integration Integration, BlockWeightOptions Weights)
{
    public async Task<Factor> FindAsync(JobContext job, Dataset data, Groups kept)
    {
        var batches = await job.FetchAsync(ReadFactor.Of(data, Column, "--batch", kept));
        return batches.Names is [var only]
            ? throw new InputException(
                $"All cells that were kept are in one batch, {InputFile.Quote(only)}, of the column {InputFile.Quote(Column)}. "
                + "Name another column, or leave out --batch.")
            : batches;
    }
}

/// <summary>A word of <c>--integrate</c> with its options.</summary>
[JsonDerivedType(typeof(BlockedPca), "blocked-pca")]
[JsonDerivedType(typeof(MixingIntegration), "mixing")]
[JsonDerivedType(typeof(AnchorIntegration), "cca")]
[JsonDerivedType(typeof(SpectrumIntegration), "css")]
internal abstract record Integration
{
    /// <summary>Whether batches are to mix. Inside clusters, each batch's means are then taken off.</summary>
    public virtual bool Mixes() => true;

    /// <summary>Embeds the kept cells; null if too few genes vary.</summary>
    public abstract Task<Embedding?> EmbedAsync(JobContext job, Prepared cells);

    protected static void RequireCells(Factor batches, int fewest, string method)
    {
        if (Array.FindIndex(batches.Cells.Sizes, size => size < fewest) is >= 0 and var small)
            throw new InputException(
                $"The batch {InputFile.Quote(batches.Names[small])} has {batches.Cells.Sizes[small]} cells after quality "
                + "control, and "
                + $"--integrate {method} needs {fewest} in each. Join it to a similar batch in the metadata, "
                + "remove its cells, or use "
                + "--integrate none.");
    }
}
