using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Pca;

/// <summary>How genes are standardised.</summary>
/// <param name="Scale">Whether to divide each gene by its standard deviation.</param>
/// <param name="Cap">Standardised values above this become this, as in Seurat. Infinity means no cap.</param>
public sealed record ScalingOptions(bool Scale = true, double Cap = 10);

/// <summary>Some cells' standardised values, kept sparse: each is its stored value, or 0, minus its gene's offset.</summary>
/// <param name="Offsets">What is still to be taken off each gene.</param>
/// <param name="Starts">Where each cell's entries start, then their number.</param>
/// <param name="Indices">The gene of each entry.</param>
/// <param name="Values">The value of each entry.</param>
public sealed record ScaledCells(double[] Offsets, int[] Starts, ushort[] Indices, float[] Values)
{
    // A gene this many deviations from zero is stored centred, since centring it later would cancel most of a float's
    // digits. That costs no space: at most one of its values in a hundred can be zero.
    private const double FarFromZero = 10;

    /// <summary>The number of genes.</summary>
    public int Genes => Offsets.Length;

    /// <summary>The number of cells.</summary>
    public int Cells => Starts.Length - 1;

    /// <summary>Whether the kernels, which check no bounds, may read this. Only a piece built by hand can fail.</summary>
    internal bool IsWellFormed() =>
        Starts is [0, ..] && Starts[^1] == Indices.Length && Values.Length == Indices.Length
        && Starts.Zip(Starts.Skip(1)).All(cell => cell.First <= cell.Second)
        && (Indices.Length == 0 || TensorPrimitives.Max<ushort>(Indices) < Genes);

    /// <summary>Standardises one piece of a data set. A gene with no deviation becomes zero.</summary>
    /// <param name="values">The chosen genes of this piece's cells, usually as log values.</param>
    /// <param name="means">Each gene's mean over all pieces.</param>
    /// <param name="deviations">Each gene's standard deviation over all pieces.</param>
    /// <param name="options">The scaling and the cap.</param>
    public static ScaledCells From(Matrix values, double[] means, double[] deviations, ScalingOptions options)
    {
        if (values.Rows is 0 or > ushort.MaxValue)
            throw new ArgumentException(
                $"PCA takes 1 to 65,535 genes, not {values.Rows}; choose variable genes first.", nameof(values));
        if (means.Length != values.Rows || deviations.Length != values.Rows || !means.Concat(deviations).All(double.IsFinite))
            throw new ArgumentException(
                $"Each of the {values.Rows} genes needs a finite mean and standard deviation.", nameof(means));
        if (!(options.Cap > 0)) throw new ArgumentException($"The cap must be positive, not {options.Cap}.", nameof(options));

        var rules = new GeneRule[values.Rows];
        var offsets = new double[values.Rows];
        for (var gene = 0; gene < rules.Length; gene++)
        {
            if (deviations[gene] <= 0) continue;
            var factor = options.Scale ? 1 / deviations[gene] : 1;
            var centred = Math.Abs(means[gene]) > FarFromZero * deviations[gene] || -means[gene] * factor > options.Cap;
            offsets[gene] = centred ? 0 : means[gene] * factor;
            rules[gene] = new(centred ? means[gene] : 0, factor, options.Cap + offsets[gene]);
        }
        return Read(values, rules, offsets);
    }

    /// <summary>Checks that there are pieces and that they were standardised alike, and returns their offsets.</summary>
    internal static double[] SharedOffsets(IEnumerable<double[]> offsets)
    {
        var first = offsets.FirstOrDefault() ?? throw new ArgumentException("PCA needs at least one piece of cells.");
        return offsets.All(other => other.AsSpan().SequenceEqual(first))
            ? first
            : throw new ArgumentException("All pieces must be standardised with the same genes, means and deviations.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ScaledCells Read(Matrix matrix, GeneRule[] rules, double[] offsets)
    {
        int[] centredGenes = [.. Enumerable.Range(0, rules.Length).Where(gene => rules[gene].Shift != 0)];
        var held = new double[rules.Length];
        var starts = new int[matrix.Columns + 1];
        var (indices, values, count) = (Array.Empty<ushort>(), Array.Empty<float>(), 0);
        var reader = matrix.Read(Axis.Columns);
        for (var cell = 0; cell + 1 < starts.Length; cell++)
        {
            if (count + rules.Length > values.Length)
            {
                // Once some cells are read, they predict the whole, which spares most of the copying.
                var predicted = cell < 32 ? 32L * rules.Length : (long)count * matrix.Columns / cell * 9 / 8;
                var capacity = checked((int)(predicted + rules.Length));
                Array.Resize(ref indices, capacity);
                Array.Resize(ref values, capacity);
            }
            var entries = reader.Sparse(cell);
            for (var entry = 0; entry < entries.Count; entry++)
            {
                var (gene, value) = (entries.Indices[entry], entries.Values[entry]);
                if (!double.IsFinite(value)) throw NotFinite(gene, cell, value);
                if (rules[gene].Shift != 0) held[gene] = value;
                else if (value * rules[gene].Factor != 0)
                    (indices[count], values[count++]) = ((ushort)gene, rules[gene].Apply(value));
            }
            foreach (var gene in centredGenes)
                (indices[count], values[count++], held[gene]) = ((ushort)gene, rules[gene].Apply(held[gene]), 0);
            starts[cell + 1] = count;
        }
        return new(offsets, starts, indices[..count], values[..count]);
    }

    private static ArgumentException NotFinite(int gene, int cell, double value) =>
        new($"Gene {gene} of cell {cell} is {value}; PCA needs finite values.");

    private readonly record struct GeneRule(double Shift, double Factor, double Ceiling)
    {
        public float Apply(double value) => (float)Math.Min((value - Shift) * Factor, Ceiling);
    }
}
