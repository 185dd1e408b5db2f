using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Integration.Spectra;

/// <summary>How a cell's likeness to one sample's clusters becomes numbers.</summary>
internal enum SpectrumType
{
    CorrZtransform = 0,
    CorrKernel = 1,
    CorrRaw = 2,
    Nnet = 3,
    Lasso = 4,
}

internal enum CorrelationMethod
{
    Spearman = 0,
    Pearson = 1,
}

/// <param name="Type">The kind of likeness.</param>
/// <param name="Correlation">For the types that correlate.</param>
/// <param name="Lambda">The sharpness of the kernel.</param>
/// <param name="LogScale">Whether a classifier's probabilities are logged and z-transformed.</param>
internal sealed record SpectrumOptions(
    SpectrumType Type = SpectrumType.CorrZtransform, CorrelationMethod Correlation = CorrelationMethod.Spearman,
    double Lambda = 50,
    bool LogScale = false)
{
    public bool Classifies() => Type is SpectrumType.Nnet or SpectrumType.Lasso;
}

/// <summary>One sample's clusters.</summary>
/// <param name="Rows">For each, its mean of every gene, or its classifier's coefficients.</param>
/// <param name="Intercepts">Of the classifier; empty for means.</param>
internal sealed record SpectrumBlock(double[][] Rows, double[] Intercepts);

/// <summary>
/// The cluster similarity spectrum (He et al. 2020): describes a cell by its likeness to each cluster of each sample.
/// </summary>
/// <param name="Options">The likeness.</param>
/// <param name="Blocks">The reference samples.</param>
/// <param name="ColumnGroups">The group into which each column is averaged; empty if none is.</param>
internal sealed record SpectrumModel(SpectrumOptions Options, SpectrumBlock[] Blocks, int[] ColumnGroups)
{
    // A probability of 0 has no logarithm.
    private const double LeastProbability = 1e-300;

    public int Columns() => ColumnGroups is [] ? Blocks.Sum(block => block.Rows.Length) : ColumnGroups.Max() + 1;

    /// <summary>The same on some of its genes, as for new cells that lack the others.</summary>
    public SpectrumModel OnGenes(int[] genes) => this with
    {
        Blocks = Array.ConvertAll(
            Blocks, block => block with { Rows = Array.ConvertAll(block.Rows, row => Arrays.Gather<double>(row, genes)) }),
    };

    /// <summary>The spectrum of each cell, and how many cells were constant, whose correlations count as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Observations Spectra, int Constant) Project(Matrix values)
    {
        double[][] rows =
            [.. Blocks.SelectMany(block => block.Rows).Select(row => Options.Classifies() ? row : UnitProfile(row))];
        var byGene = new Observations(values.Rows, Arrays.Concat(rows)).Transposed();
        ArgumentOutOfRangeException.ThrowIfNotEqual(byGene.Features, rows.Length);
        var (spectra, reader, sorter, constant) =
            (Observations.Zeros(values.Columns, rows.Length), values.Read(Axis.Columns), new StableSorter(), 0);
        var scratch = new double[values.Rows + 1];
        for (var cell = 0; cell < values.Columns; cell++)
        {
            var entries = reader.Sparse(cell);
            var own = Options is { Correlation: CorrelationMethod.Spearman } && !Options.Classifies()
                ? RanksAboveZero(entries.Values, values.Rows, sorter, scratch)
                : entries.Values;
            var spectrum = spectra.Row(cell);
            for (var i = 0; i < own.Length; i++) DoubleVectors.AddScaled(spectrum, own[i], byGene[entries.Indices[i]]);
            if (!Options.Classifies())
            {
                double sum = Rows.Sum(own), squares = DoubleVectors.Dot(own, own), spread = squares - sum * sum / values.Rows;
                var inverse = spread > 1e-12 * squares ? 1 / Math.Sqrt(spread) : 0;
                if (inverse == 0) constant++;
                foreach (ref var value in spectrum) value *= inverse;
            }
            foreach (var block in Blocks)
            {
                Transform(spectrum[..block.Rows.Length], block);
                spectrum = spectrum[block.Rows.Length..];
            }
        }
        return (ColumnGroups is [] ? spectra : ColumnMerging.Average(spectra, ColumnGroups), constant);
    }

    /// <summary>Ranks less the rank of zero, which changes no correlation and keeps a cell sparse.</summary>
    public static ReadOnlySpan<double> RanksAboveZero(
        ReadOnlySpan<double> stored, int genes, StableSorter sorter, double[] scratch)
    {
        var ranks = scratch.AsSpan(0, stored.Length);
        sorter.MeanRanks(stored, ranks);
        var (unstored, negative, zeros) = (genes - stored.Length, 0, 0);
        foreach (var value in stored) (negative, zeros) = (negative + (value < 0 ? 1 : 0), zeros + (value == 0 ? 1 : 0));
        var ofZero = negative + (zeros + unstored + 1) / 2.0;
        for (var i = 0; i < ranks.Length; i++) ranks[i] = stored[i] == 0 ? 0 : ranks[i] + (stored[i] > 0 ? unstored : 0) - ofZero;
        return ranks;
    }

    private double[] UnitProfile(double[] means)
    {
        var profile = means[..];
        if (Options.Correlation == CorrelationMethod.Spearman) new StableSorter().MeanRanks(means, profile);
        Standardise(profile, 1);
        return profile;
    }

    private void Transform(Span<double> values, SpectrumBlock block)
    {
        if (Options.Classifies()) DoubleVectors.AddScaled(values, 1, block.Intercepts);
        if (Options.Classifies() || Options.Type == SpectrumType.CorrKernel)
            SoftmaxRegression.ToProbabilities(values, Options.Classifies() ? 1 : Options.Lambda);
        if (Options.Classifies() && Options.LogScale)
            foreach (ref var value in values) value = PortableMath.Log(Math.Max(value, LeastProbability));
        if (Options.Type == SpectrumType.CorrZtransform || (Options.Classifies() && Options.LogScale))
            Standardise(values, values.Length - 1);
    }

    /// <summary>Centres the values and gives them this sum of squares. Equal values become zeros.</summary>
    private static void Standardise(Span<double> values, double squares)
    {
        var mean = Rows.Centre(values);
        var found = DoubleVectors.Dot(values, values);
        var factor = found > 1e-24 * mean * mean * values.Length ? Math.Sqrt(squares / found) : 0;
        foreach (ref var value in values) value *= factor;
    }
}
