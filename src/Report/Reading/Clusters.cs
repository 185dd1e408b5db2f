namespace ScClust.Report.Reading;

/// <summary>The clusters of a result, in the order of clusters.tsv.</summary>
internal sealed class Clusters
{
    // Hennig's bounds for the mean Jaccard index.
    public const double Solid = 0.75, Doubtful = 0.6;

    /// <summary>The columns of cells.tsv that are clusterings, coarsest first.</summary>
    public static readonly string[] LevelColumns = ["coarse", "cluster", "fine"];

    public Clusters(Sheet? table, Sheet? cells, bool onePopulation)
    {
        OnePopulation = onePopulation;
        var labels = cells?.Find("cluster")?.Factor;
        Ids = table?["cluster"].Factor.Levels ?? labels?.Sorted().Levels ?? [];
        if (table is not null && Ids.Length < table.Rows) throw table.Damaged("lists a cluster twice, or one without a number");
        OfCells = labels?.In(Ids);
        Names = [.. Ids.Select((id, row) =>
            table?.Find("name")?[row] is { } name && name != $"cluster {id}" ? $"{id} {name}" : id)];
        Stability = table?.Find("stability")?.Numbers ?? Array.ConvertAll(Ids, _ => double.NaN);
    }

    /// <summary>Whether the method found no structure, so that any clusters were asked for.</summary>
    public bool OnePopulation { get; }

    public int Count => Ids.Length;

    /// <summary>As the tables have them.</summary>
    public string[] Ids { get; }

    /// <summary>The id, then the name if the user gave one.</summary>
    public string[] Names { get; }

    public double[] Stability { get; }

    public Factor? OfCells { get; }

    public string NameOf(string id) => Array.IndexOf(Ids, id) is >= 0 and var cluster ? Names[cluster] : id;

    public string Verdict(int cluster) => Stability[cluster] switch
    {
        >= Solid when !OnePopulation => "solid",
        >= Doubtful when !OnePopulation => "fair",
        < Doubtful => "doubtful",
        _ => "",
    };
}
