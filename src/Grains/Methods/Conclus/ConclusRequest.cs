using ScClust.Formats.Results;
using ScClust.Grains.Store;
using ScClust.Numerics.Trees;

namespace ScClust.Grains.Methods.Conclus;

/// <summary>The settings whose every combination is one DBSCAN run.</summary>
/// <param name="Pcs">The numbers of leading components; empty for all coordinates.</param>
/// <param name="Perplexities">Of t-SNE.</param>
/// <param name="Epsilons">DBSCAN's radii, in the units of the maps.</param>
/// <param name="MinPoints">The cells within the radius that make one a core cell.</param>
internal sealed record ConclusGrid(int[] Pcs, double[] Perplexities, double[] Epsilons, int[] MinPoints)
{
    public static ConclusGrid Usual => new([4, 6, 8, 10, 20, 40, 50], [30, 40], [1.3, 1.4, 1.5], [3, 4]);

    public static ConclusGrid Trial => new([4], [30], [1.4], [5]);

    /// <summary>The number of components varies fastest.</summary>
    public MapSetting[] Maps() =>
        [.. from perplexity in Perplexities from pcs in Pcs.DefaultIfEmpty(0) select new MapSetting(pcs, perplexity)];

    /// <summary>Epsilon varies slowest, then the map.</summary>
    public (int Map, double Epsilon, int MinPoints)[] Runs() =>
        [.. from epsilon in Epsilons from map in Maps().Index() from least in MinPoints select (map.Index, epsilon, least)];
}

/// <summary>One map; 0 components stand for all coordinates.</summary>
internal sealed record MapSetting(int Pcs, double Perplexity)
{
    public string Name(int map) => $"{map + 1}: {(Pcs > 0 ? $"{Pcs} PCs, " : "")}perplexity {Perplexity}";
}

/// <summary>What decides the tables that follow from the runs and the labels.</summary>
internal sealed record RankingOptions(Linkage Linkage = Linkage.WardD2, int Top = 10, bool RemoveDuplicates = true)
{
    /// <summary>With a row for each gene of the input: its symbol, its id, and then the user's columns.</summary>
    public Artifact<Table>? Annotation { get; init; }
}

/// <summary>The defaults are the package's.</summary>
internal sealed record ConclusRequest(ConclusGrid Grid)
{
    public const int UsualClusters = 10;

    /// <summary>Null for the number that the runs suggest.</summary>
    public int? K { get; init; } = UsualClusters;

    /// <summary>Whether the grid is one run, whose clusters are the result.</summary>
    public bool Trial { get; init; }

    public RankingOptions Ranking { get; init; } = new();

    public int? Sample { get; init; }

    /// <summary>The t-SNE, from 0, that is the result's map in place of a UMAP.</summary>
    public int? Picture { get; init; }

    public string[] Notes { get; init; } = [];
}
