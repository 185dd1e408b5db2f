namespace ScClust.Formats.Inputs;

/// <summary>A reusable run of matrix entries, with indices from 0 that are known to be in range.</summary>
internal sealed class EntryBatch
{
    public int[] Rows { get; private set; } = [];

    public int[] Cells { get; private set; } = [];

    public double[] Values { get; private set; } = [];

    public int Count { get; set; }

    /// <summary>Empties the batch and makes room.</summary>
    public void Reset(int capacity)
    {
        Count = 0;
        if (capacity <= Rows.Length) return;
        // Batches are of much the same size, so a little slack saves most regrowth.
        capacity += capacity / 8;
        Rows = GC.AllocateUninitializedArray<int>(capacity);
        Cells = GC.AllocateUninitializedArray<int>(capacity);
        Values = GC.AllocateUninitializedArray<double>(capacity);
    }
}
