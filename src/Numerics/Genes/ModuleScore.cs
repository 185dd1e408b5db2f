using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Genes;

/// <summary>How control genes are drawn; the defaults are Seurat's.</summary>
/// <param name="Bins">Genes are cut into so many bins of equal count by their mean.</param>
/// <param name="ControlsPerGene">Drawn from each listed gene's bin; the whole bin if it has fewer.</param>
/// <param name="Seed">Decides the draw.</param>
public sealed record ModuleOptions(int Bins = 24, int ControlsPerGene = 100, long Seed = 0);

/// <summary>
/// Seurat's module score (Tirosh et al. 2016): a cell's mean over some genes, less that over equally abundant ones.
/// </summary>
/// <param name="Genes">The listed genes, ascending.</param>
/// <param name="Controls">The control genes, ascending.</param>
public sealed record ModuleScore(int[] Genes, int[] Controls)
{
    /// <summary>Draws controls for the listed genes, given each gene's mean over all cells.</summary>
    public static ModuleScore Draw(ReadOnlySpan<double> means, IEnumerable<int> genes, ModuleOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.ControlsPerGene);
        int[] listed = [.. genes.Distinct().Order()], bins = Bins(means, options.Bins);
        if (listed is [] || listed[0] < 0 || listed[^1] >= bins.Length)
            throw new ArgumentException("A module needs at least one gene, and only genes that have a mean.", nameof(genes));
        var members = new Partitions.Grouping(options.Bins, bins).Members();
        var controls = listed.SelectMany(gene => members[bins[gene]] is var bin
            ? Arrays.Gather<int>(bin, new SeededRandom(options.Seed, "control genes", gene)
                .Sample(bin.Length, Math.Min(bin.Length, options.ControlsPerGene)))
            : []);
        return new(listed, [.. controls.Distinct().Order()]);
    }

    /// <summary>Seurat's call from the scores of the S and the G2/M genes.</summary>
    public static string CellCyclePhase(double s, double g2m) =>
        s < 0 && g2m < 0 ? "G1" : s == g2m ? "Undecided" : s > g2m ? "S" : "G2M";

    /// <summary>The score of each cell of a chunk of normalised values.</summary>
    public double[] Of(Matrix values) => LinearScore.Of([AsLinear()], values, [])[0];

    internal LinearScore AsLinear() => new(
        [.. Genes, .. Controls], [.. Genes.Select(_ => 1.0 / Genes.Length), .. Controls.Select(_ => -1.0 / Controls.Length)], []);

    /// <summary>Each gene's bin. Edges are quantiles of the ranks, closed on the left.</summary>
    internal static int[] Bins(ReadOnlySpan<double> means, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var last = Math.Max(1, means.Length - 1);
        return Array.ConvertAll(
            Arrays.Inverse(new StableSorter().Ascending(means)), rank => (int)Math.Min(count - 1, (long)rank * count / last));
    }
}
