using ScClust.Numerics.Arithmetic;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.DropClust;

/// <summary>dropClust's filters of cells and genes, with the package's defaults.</summary>
/// <param name="MinCount">A gene with this count or more is expressed in a cell.</param>
/// <param name="Lowest">Cells with fewer expressed genes than this quantile are left out.</param>
/// <param name="Highest">So are those with more than this one.</param>
/// <param name="GeneCount">A gene is kept if it has more than this count...</param>
/// <param name="GeneCells">...in more than so many cells.</param>
internal sealed record DropClustFilters(
    double MinCount = 3, double Lowest = 0.001, double Highest = 1, double GeneCount = 2, int GeneCells = 3)
{
    /// <summary>The expressed genes of each given cell.</summary>
    public int[] Expressed(Matrix counts, int[] cells)
    {
        var (reader, genes) = (counts.Read(Axis.Columns), new int[cells.Length]);
        for (var cell = 0; cell < cells.Length; cell++)
            foreach (var count in reader.Sparse(cells[cell]).Values) genes[cell] += count >= MinCount ? 1 : 0;
        return genes;
    }

    public bool[] KeptCells(int[] expressed)
    {
        double[] sorted = [.. expressed.Order().Select(genes => (double)genes)];
        var (low, high) = (Quantiles.OfSorted(sorted, Lowest), Quantiles.OfSorted(sorted, Highest));
        return Array.ConvertAll(expressed, genes => genes >= low && genes <= high);
    }

    /// <summary>For each gene, the given cells in which it exceeds the count.</summary>
    public int[] Reach(Matrix counts, int[] cells)
    {
        var (reader, reach) = (counts.Read(Axis.Columns), new int[counts.Rows]);
        foreach (var cell in cells)
        {
            var entries = reader.Sparse(cell);
            for (var i = 0; i < entries.Count; i++) reach[entries.Indices[i]] += entries.Values[i] > GeneCount ? 1 : 0;
        }
        return reach;
    }

    public int[] KeptGenes(int[] reach) => Array.FindAll(Arrays.Sequence(reach.Length), gene => reach[gene] > GeneCells);

    /// <summary>Each total over the median of those above zero; 1 where there is nothing to scale.</summary>
    public static double[] SizeFactors(double[] totals)
    {
        var median = Median.InPlace(Array.FindAll(totals, total => total > 0));
        return Array.ConvertAll(totals, total => total > 0 ? total / median : 1);
    }
}
