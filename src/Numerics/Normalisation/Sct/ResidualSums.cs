using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation.Sct;

/// <summary>
/// Each gene's sums of clipped residuals and of their squares, found without visiting the zeros: the sums of
/// <see cref="OfZeros"/>, as if every count were zero, plus those of <see cref="OfNonZeros"/> for each chunk.
/// </summary>
/// <param name="Sums">Of the residuals.</param>
/// <param name="Squares">Of their squares.</param>
public sealed record ResidualSums(double[] Sums, double[] Squares)
{
    /// <summary>For a run of genes. Cells with the same total are taken together.</summary>
    public static ResidualSums OfZeros(SctModel model, double[] totals, double clip, Range genes)
    {
        var sums = Zeros(model.Genes.Thetas.Length);
        var depths =
            totals.CountBy(total => total).Select(same => (Depth: SctModel.Depth(same.Key), Cells: same.Value)).ToArray();
        foreach (var gene in Arrays.Sequence(sums.Sums.Length)[genes].Where(model.Has))
        {
            foreach (var (depth, cells) in depths)
            {
                var mean = model.Mean(gene, depth);
                sums.Add(gene, Math.Max(-clip, -mean / model.Deviation(mean, gene)), cells);
            }
        }
        return sums;
    }

    /// <summary>What the stored counts of some cells change.</summary>
    public static ResidualSums OfNonZeros(SctModel model, Matrix counts, double[] totals, double clip)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(counts.Rows, model.Genes.Thetas.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(totals.Length, counts.Columns);
        var (sums, reader) = (Zeros(counts.Rows), counts.Read(Axis.Columns, order: Arrays.Sequence(counts.Columns)));
        for (var cell = 0; cell < totals.Length; cell++)
        {
            var depth = SctModel.Depth(totals[cell]);
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++)
            {
                var gene = entries.Indices[i];
                if (!model.Has(gene)) continue;
                var mean = model.Mean(gene, depth);
                var inverse = 1 / model.Deviation(mean, gene);
                sums.Add(gene, Math.Clamp((entries.Values[i] - mean) * inverse, -clip, clip), 1);
                sums.Add(gene, Math.Max(-clip, -mean * inverse), -1);
            }
        }
        return sums;
    }

    /// <summary>Adds parts in the order given.</summary>
    public static ResidualSums Merge(IEnumerable<ResidualSums> parts)
    {
        ResidualSums? merged = null;
        foreach (var part in parts)
        {
            merged ??= Zeros(part.Sums.Length);
            DoubleVectors.AddScaled(merged.Sums, 1, part.Sums);
            DoubleVectors.AddScaled(merged.Squares, 1, part.Squares);
        }
        return merged ?? throw new ArgumentException("There must be at least one part.", nameof(parts));
    }

    /// <summary>Each gene's residual variance, by which Seurat ranks genes with a clip of the root of the cells.</summary>
    public double[] Variances(int cells) =>
        [.. Sums.Zip(Squares, (sum, squares) => Math.Max(0, squares - sum * sum / cells) / (cells - 1))];

    private static ResidualSums Zeros(int genes) => new(new double[genes], new double[genes]);

    private void Add(int gene, double residual, int times)
    {
        Sums[gene] += times * residual;
        Squares[gene] += times * residual * residual;
    }
}
