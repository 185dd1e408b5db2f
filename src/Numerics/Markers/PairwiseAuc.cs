namespace ScClust.Numerics.Markers;

/// <summary>
/// The exact area under the ROC curve of each gene for each pair of groups: the chance that a cell of the first has the higher
/// value, ties counting half. It is NaN if either group is empty.
/// </summary>
/// <param name="Genes">The number of genes.</param>
/// <param name="Groups">The number of groups.</param>
/// <param name="Values">By gene, then first group, then second group.</param>
public sealed record PairwiseAuc(int Genes, int Groups, double[] Values)
{
    /// <summary>The AUCs of a block of genes, from every chunk's values for that block. Chunk order does not matter.</summary>
    public static PairwiseAuc Compute(IReadOnlyList<GeneValues> chunks, MarkerOptions? options = null) =>
        Compute(chunks, options ?? new(), (_, _) => { });

    /// <summary>The same, and hands over each gene while it is sorted.</summary>
    internal static PairwiseAuc Compute(IReadOnlyList<GeneValues> chunks, MarkerOptions options, Action<int, SortedGene> also)
    {
        ArgumentOutOfRangeException.ThrowIfZero(chunks.Count);
        var (genes, groups) = (chunks[0].Genes, options.GroupsAmong(chunks[0].Cells.Length));
        if (chunks.Any(chunk => (chunk.Genes, chunk.Cells.Length) != (genes, groups * options.Blocks)))
            throw new ArgumentException("All chunks must have the same genes and groups.", nameof(chunks));
        if ((long)Math.Max(genes, 1) * groups * groups > Array.MaxLength)
            throw new ArgumentException(
                $"{genes} genes by {groups} groups squared exceed one array; take fewer.", nameof(chunks));

        var result = new PairwiseAuc(genes, groups, new double[genes * groups * groups]);
        var sorted = new SortedGene(chunks);
        var counter = new PairCounter(sorted, options);
        for (var gene = 0; gene < genes; gene++)
        {
            sorted.Load(gene);
            counter.Score(result.Values.AsSpan(gene * groups * groups, groups * groups));
            also(gene, sorted);
        }
        return result;
    }

    /// <summary>Joins blocks of genes, in order.</summary>
    public static PairwiseAuc Concat(IReadOnlyList<PairwiseAuc> blocks)
    {
        ArgumentOutOfRangeException.ThrowIfZero(blocks.Count);
        if (blocks.Any(block => block.Groups != blocks[0].Groups))
            throw new ArgumentException("All blocks must have the same groups.", nameof(blocks));
        return new(blocks.Sum(block => block.Genes), blocks[0].Groups, Arrays.Concat(blocks.Select(block => block.Values)));
    }

    /// <summary>Each gene's AUC in one group against another.</summary>
    public double[] Pairwise(int group, int other)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)group, (uint)Groups, nameof(group));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)other, (uint)Groups, nameof(other));
        return [.. Enumerable.Range(0, Genes).Select(gene => Values[(gene * Groups + group) * Groups + other])];
    }

    /// <summary>One group against all others. Ranks are among these genes only.</summary>
    public EffectSummary Summarise(int group, SummaryOptions options) =>
        EffectSummariser.Summarise(Genes, Groups, group, (other, effects) => Pairwise(group, other).CopyTo(effects), options);
}
