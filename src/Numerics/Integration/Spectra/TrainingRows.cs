using ScClust.Numerics.Genes;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Neighbours;
using ScClust.Numerics.Partitions;
using ScClust.Numerics.Sampling;

namespace ScClust.Numerics.Integration.Spectra;

/// <summary>What a classifier learns from.</summary>
internal enum TrainOn
{
    /// <summary>Every cell.</summary>
    Raw = 0,

    /// <summary>The means of small pools of neighbours.</summary>
    Pseudo = 1,

    /// <summary>A random share of the cells.</summary>
    Rand = 2,
}

/// <param name="On">The kind of rows.</param>
/// <param name="Ratio">The chance of a cell to be kept, or to be a pool's centre.</param>
/// <param name="Neighbours">Of each cell, for pooling.</param>
internal sealed record TrainingOptions(TrainOn On = TrainOn.Raw, double Ratio = 0.1, int Neighbours = 10);

/// <summary>One sample's training data, genes by rows. Clusters with fewer than three rows are left out.</summary>
internal sealed record TrainingRows(Matrix Values, int[] Labels, int Classes)
{
    public static TrainingRows Of(Matrix values, Points points, Grouping clusters, TrainingOptions options, SeededRandom random)
    {
        var pools = clusters.Members().Where(cells => cells is not []).Select(cells => options.On switch
        {
            TrainOn.Raw => Array.ConvertAll(cells, cell => new[] { cell }),
            TrainOn.Rand => [.. Draw(cells.Length, options.Ratio, atLeast: 1, random).Select(place => new[] { cells[place] })],
            _ => [.. Pools(points.Subset(cells), options, random).Select(pool => Arrays.Gather<int>(cells, pool))],
        }).Where(own => own.Length > 2).ToList();
        int[][] all = [.. pools.SelectMany(own => own)];
        var rows = options.On != TrainOn.Pseudo
            ? values.Subset(Axis.Columns, Array.ConvertAll(all, pool => pool[0]))
            : new DenseMatrix(values.Rows, all.Length, Axis.Columns,
                Arrays.Concat(all.Select(pool => GeneMoments.Compute(values.Subset(Axis.Columns, pool)).Means)));
        return new(rows, [.. pools.SelectMany((own, label) => own.Select(_ => label))], pools.Count);
    }

    private static int[] Draw(int cells, double ratio, int atLeast, SeededRandom random) =>
        Array.FindAll(Arrays.Sequence(cells), _ => random.NextDouble() < ratio) is [_,
            ..] drawn ? drawn : random.Sample(cells, Math.Min(cells, atLeast));

    /// <summary>Each cell joins a centre at most one edge away, or failing that two.</summary>
    private static IEnumerable<int[]> Pools(Points cells, TrainingOptions options, SeededRandom random)
    {
        if (cells.Count < 2) return [];
        var lists = NearestNeighbours.Find(cells, new(Math.Min(options.Neighbours, cells.Count - 1)));
        var near = Array.ConvertAll(Arrays.Sequence(cells.Count), cell => new SortedSet<int>([cell, .. lists.Of(cell)]));
        for (var cell = 0; cell < cells.Count; cell++)
            foreach (var other in lists.Of(cell)) near[other].Add(cell);
        var centres = Draw(cells.Count, options.Ratio, atLeast: 2, random).ToHashSet();
        int Join(int cell)
        {
            int[] found = [.. near[cell].Where(centres.Contains)];
            if (found is []) found = [.. near[cell].SelectMany(other => near[other]).Where(centres.Contains).Distinct()];
            return found is [] ? -1 : found[random.Next(found.Length)];
        }
        return Arrays.Sequence(cells.Count).ToLookup(Join).Where(pool => pool.Key >= 0 && pool.Count() > 1)
            .Select(pool => pool.ToArray());
    }
}
