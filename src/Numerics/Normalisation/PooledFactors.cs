using System.Runtime.CompilerServices;
using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Kernels;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Normalisation;

/// <summary>The defaults are those of scran's computeSumFactors.</summary>
internal sealed record PoolOptions
{
    /// <summary>Cells per pool, all different.</summary>
    public int[] Sizes { get; init; } = [.. Enumerable.Range(0, 17).Select(step => 21 + 5 * step)];

    /// <summary>Genes of a lower mean count are not used. By default 0.1, and 1 for deep libraries.</summary>
    public double? MinMean { get; init; }

    /// <summary>A larger cluster is dealt into several.</summary>
    public int MostCells { get; init; } = 3000;

    public double MinMeanFor(double[] totals) => Math.Max(1e-8, MinMean ?? (Median.InPlace([.. totals]) >= 100_000 ? 1 : 0.1));
}

/// <summary>One cluster's factors, relative to its own profile.</summary>
/// <param name="Factors">Of its cells.</param>
/// <param name="Profile">Each gene's mean count, with all cells at the mean depth.</param>
/// <param name="Repaired">How many factors were not positive, and come from the cell's number of genes instead.</param>
internal sealed record PooledCluster(double[] Factors, double[] Profile, int Repaired);

/// <summary>Size factors by pooling and deconvolution (Lun, Bach and Marioni 2016).</summary>
internal static class PooledFactors
{
    /// <summary>The factors of one cluster, none of whose cells may be empty.</summary>
    public static PooledCluster OfCluster(Matrix counts, double[] totals, int[] poolSizes, double minMean)
    {
        var (cells, profile) = (counts.Columns, Profile(counts, totals));
        var used = Array.FindAll(Arrays.Sequence(profile.Length), gene => profile[gene] >= minMean);
        if (used is [])
            throw new UnsuitableDataException($"No gene has a mean count of {minMean} in a cluster. Lower --pool-min-mean.");
        var (ring, means) = (Ring(totals), Arrays.Gather<double>(profile, used));
        var reader = counts.Subset(Axis.Rows, used).Read(Axis.Columns, order: ring);
        var ratios = Array.ConvertAll(ring, cell => Ratios.Of(reader.Sparse(cell), totals[cell], means));

        var sizes = Array.FindAll(poolSizes, size => size <= cells);
        var medians = Array.ConvertAll(sizes, size => PoolMedians(ratios, size, used.Length));
        var shares = Deconvolution.Solve(cells, sizes, medians, prior: 1 / Rows.Sum(means));
        var places = Arrays.Inverse(ring);
        double[] factors = [.. places.Select((place, cell) => shares[place] * totals[cell])];
        var repaired = FactorRepair.Apply(factors, Array.ConvertAll(places, place => ratios[place].Genes.Length));
        return new(factors, profile, repaired);
    }

    /// <summary>How many genes a cluster shows. The cluster with the most is the reference.</summary>
    public static int Breadth(double[] profile) => profile.Count(mean => mean > 0);

    /// <summary>What a cluster's factors are multiplied by, to compare with those of the reference.</summary>
    public static double Rescaling(double[] profile, double[] reference, double minMean)
    {
        double own = Rows.Sum(profile), theirs = Rows.Sum(reference);
        var used = profile.Zip(reference)
            .Where(gene => (gene.First / own + gene.Second / theirs) * (own + theirs) / 4 >= minMean).ToArray();
        var median = Median.InPlace(Array.ConvertAll(used, gene => gene.First / gene.Second));
        return SizeFactors.IsUsable(median) ? median : used.Sum(gene => gene.First) / used.Sum(gene => gene.Second);
    }

    private static double[] Profile(Matrix counts, double[] totals)
    {
        var (profile, reader) = (new double[counts.Rows], counts.Read(Axis.Columns));
        for (var cell = 0; cell < totals.Length; cell++)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++) profile[entries.Indices[i]] += entries.Values[i] / totals[cell];
        }
        var depth = totals.Average();
        return Array.ConvertAll(profile, sum => sum / totals.Length * depth);
    }

    /// <summary>Up through every other cell by depth and down through the rest, so that neighbours are alike.</summary>
    private static int[] Ring(double[] totals)
    {
        var order = new StableSorter().Ascending(totals).ToArray();
        return [.. order.Where((_, at) => at % 2 == 0), .. order.Where((_, at) => at % 2 == 1).Reverse()];
    }

    /// <summary>The median ratio of the pool that starts at each place of the ring.</summary>
    private static double[] PoolMedians(Ratios[] ring, int size, int genes)
    {
        double[] pool = new double[genes], scratch = new double[genes], medians = new double[ring.Length];
        foreach (var cell in ring.AsSpan(0, size)) cell.AddTo(pool, 1);
        for (var start = 0; start < ring.Length; start++)
        {
            // One cell in and one out barely move the median.
            var last = start == 0 ? 0 : medians[start - 1];
            medians[start] = Median.Near(pool, last - last / size, last + last / size, scratch);
            ring[start].AddTo(pool, -1);
            ring[(start + size) % ring.Length].AddTo(pool, 1);
        }
        return medians;
    }

    /// <summary>A cell's shares of its total, over the profile, where they are not zero.</summary>
    private readonly record struct Ratios(int[] Genes, double[] Values)
    {
        public static Ratios Of(SparseVector counts, double total, double[] means)
        {
            var (genes, values, found) = (new int[counts.Count], new double[counts.Count], 0);
            for (var i = 0; i < counts.Count; i++)
                if (counts.Values[i] != 0)
                    (genes[found], values[found++]) = (counts.Indices[i], counts.Values[i] / total / means[counts.Indices[i]]);
            Array.Resize(ref genes, found);
            return new(genes, values);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddTo(double[] pool, double sign)
        {
            var (genes, values) = (Genes, Values);
            for (var i = 0; i < genes.Length; i++) pool[genes[i]] += sign * values[i];
        }
    }
}
