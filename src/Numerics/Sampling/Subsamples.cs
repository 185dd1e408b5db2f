namespace ScClust.Numerics.Sampling;

/// <summary>Chooses the cells of subsample replicates.</summary>
public static class Subsamples
{
    /// <summary>Replicates come in rounds of this many, and each leaves out one such share of the cells.</summary>
    public const int Folds = 5;

    /// <summary>
    /// Draws 80% of the cells, ascending. Within a round every cell is left out exactly once, so all cells are seen equally often
    /// and none can be missed.
    /// </summary>
    public static int[] Draw(int cells, long seed, int replicate)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(replicate);
        var places = Arrays.Sequence(cells);
        new SeededRandom(seed, "subsample", replicate / Folds).Shuffle(places.AsSpan());
        var drawn = new List<int>(cells);
        for (var cell = 0; cell < cells; cell++)
            if (places[cell] % Folds != replicate % Folds) drawn.Add(cell);
        return [.. drawn];
    }
}
