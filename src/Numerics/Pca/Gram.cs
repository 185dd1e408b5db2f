using System.Numerics.Tensors;
using ScClust.Numerics.Regression;

namespace ScClust.Numerics.Pca;

/// <summary>
/// The genes × genes cross-product of some cells' stored values. It adds up over cells, and is all that PCA needs.
/// </summary>
/// <param name="Totals">The per-gene totals that centre it.</param>
/// <param name="Offsets">The pieces' offsets.</param>
/// <param name="Triangle">The lower triangle with the diagonal, row after row.</param>
public sealed record Gram(DesignTotals Totals, double[] Offsets, float[] Triangle)
{
    /// <summary>The cross-product of the pieces, at a cost proportional to their non-zeros times the genes.</summary>
    public static Gram Of(IReadOnlyList<ScaledCells> pieces) =>
        new(ScaledCells.Totals(pieces), pieces[0].Offsets, CrossProduct.Triangle([.. pieces.Select(piece => piece.Weighted())]));

    /// <summary>Adds partial results in the order given, on which the last bits depend. It holds one part at a time.</summary>
    public static Gram Merge(IEnumerable<Gram> parts)
    {
        Gram? merged = null;
        foreach (var part in parts)
        {
            if (merged is null)
            {
                merged = part with { Triangle = [.. part.Triangle] };
                continue;
            }
            ScaledCells.SharedOffsets([merged.Offsets, part.Offsets]);
            merged = merged with { Totals = DesignTotals.Merge([merged.Totals, part.Totals]) };
            TensorPrimitives.Add(merged.Triangle, part.Triangle, merged.Triangle);
        }
        return merged ?? throw new ArgumentException("There must be at least one part to merge.", nameof(parts));
    }
}
