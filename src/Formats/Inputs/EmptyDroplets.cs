namespace ScClust.Formats.Inputs;

/// <summary>Recognises a raw matrix, which has a column for every barcode and not only for cells.</summary>
internal static class EmptyDroplets
{
    // Filtered whole-transcriptome data have hundreds of genes a cell; raw ones average a few dozen at most.
    private const int FewestBarcodes = 10_000, FewestGenes = 5_000, MostEntriesPerBarcode = 100;

    /// <summary>Judges from the size of the matrix alone, and adds a note if so.</summary>
    public static bool Dominate(int barcodes, int genes, long entries, List<string> notes)
    {
        if (barcodes < FewestBarcodes || genes < FewestGenes || entries >= (long)MostEntriesPerBarcode * barcodes) return false;
        notes.Add(
            $"This looks like a raw matrix of mostly empty droplets: its {barcodes:N0} barcodes average "
            + $"{(double)entries / barcodes:0.#} genes each. If there is a filtered matrix, give that instead.");
        return true;
    }
}
