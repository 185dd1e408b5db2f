namespace ScClust.Numerics.Simulation;

/// <summary>What to simulate.</summary>
/// <param name="Cells">The number of cells.</param>
/// <param name="Genes">The number of genes, the mitochondrial ones included.</param>
/// <param name="Types">The number of cell types. They come in families of up to three.</param>
/// <param name="Depth">The median number of UMIs in an undamaged cell.</param>
/// <param name="Seed">Decides the genes, the types and the cells.</param>
internal sealed record SimulationOptions(int Cells = 3000, int Genes = 8000, int Types = 8, int Depth = 2000, long Seed = 0)
{
    /// <summary>What is wrong with the options, in words for the user, or null.</summary>
    public string? Problem() =>
        Outside("cells", Cells, 1, 100_000_000) ?? Outside("genes", Genes, 100, 100_000)
        ?? Outside("types", Types, 1, Math.Min(200, Genes / 4)) ?? Outside("depth", Depth, 10, 1_000_000);

    private static string? Outside(string name, int value, int least, int most) =>
        value >= least && value <= most ? null : $"Cannot simulate with {name} = {value}. Give a value from {least} to {most}.";
}
