using ScClust.Formats.Inputs;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Jobs;
using ScClust.Grains.Preparation;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Maps;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Results;

/// <param name="Map">Whether to draw a map.</param>
/// <param name="Seed">For the map and for samples.</param>
/// <param name="Genes">Genes that the report should show beside the markers.</param>
internal sealed record ConclusionOptions(bool Map, long Seed, string[]? Genes = null)
{
    /// <summary>Whether the result has a map already, which needs the values of its genes all the same.</summary>
    public bool MappedEarlier { get; init; }

    /// <summary>How the map is drawn, but for its seed.</summary>
    public UmapOptions Layout { get; init; } = new();
}

/// <summary>The end of every clustering method: markers, the map and the tables.</summary>
internal static class Conclusion
{
    /// <summary>Markers and co-clustering compare every two clusters, which is done for at most so many.</summary>
    public const int MostCompared = 200;

    public static string TooMany =>
        $"With more than {MostCompared} clusters there are no markers, and no co-clustering of clusters.";

    /// <summary>Gives the key of the <see cref="Outcome"/>.</summary>
    /// <param name="job">The job.</param>
    /// <param name="cells">The input.</param>
    /// <param name="points">What to map; null if the method has no points.</param>
    /// <param name="labels">The clusters of the kept cells, by falling size.</param>
    /// <param name="options">What to add.</param>
    /// <param name="describe">Gives the method's own output from the labels of all cells. It runs beside the markers and the
    /// map.</param>
    /// <param name="ownMap">Draws the kept cells in place of the UMAP; the method's report names it.</param>
    public static async Task<ArtifactKey> RunAsync(
        JobContext job, Prepared cells, Embedding? points, Artifact<Grouping> labels, ConclusionOptions options,
        Func<Groups, Task<Artifact<MethodOutput>>> describe, Func<JobContext, Task<Artifact<Points>>>? ownMap = null)
    {
        var clusters = await job.FetchAsync(new NestGroups(cells.Kept.Labels, [labels]));
        var map = MapAsync();
        var markers = MarkersAsync();
        var method = describe(clusters);
        await Task.WhenAll(map, markers, method);
        var tabulate = new Tabulate(new(cells, points, clusters), await method, (await markers)?.Table, await map);
        return await job.StageAsync("Tables", job => FinishAsync(job, tabulate, markers.Result, options));

        async Task<Artifact<Points>?> MapAsync() => !options.Map ? null
            : ownMap is not null ? await job.StageAsync("Map", ownMap)
            : points is null ? null : await CellMap.RunAsync(job, points, labels, options.Layout with { Seed = options.Seed });

        async Task<FoundMarkers?> MarkersAsync() =>
            cells.Data.Values is ValueKind.Distances or ValueKind.Labels || clusters.Count is 0 or > MostCompared
                ? null
                : await TopMarkers.RunAsync(job, cells, clusters, options.Seed);
    }

    private static async Task<ArtifactKey> FinishAsync(
        JobContext job, Tabulate tabulate, FoundMarkers? markers, ConclusionOptions options)
    {
        var (cells, _, clusters) = tabulate.Basis;
        var (names, wanted, mapped) = (cells.Data.GeneNames, options.Genes ?? [], tabulate.Map is not null);
        var (tables, profiles, sample) = (job.RunAsync(tabulate), ProfilesAsync(), SampleAsync());
        await Task.WhenAll(tables, profiles, sample);
        return (await job.RunAsync(
            new AddReportParts(await tables, tabulate.Method, await profiles, await sample, wanted, mapped))).Key;

        async Task<Artifact<ProfileTables>?> ProfilesAsync() =>
            markers is null ? null : await job.RunAsync(new ProfileClusters(markers, names));

        async Task<Artifact<MapSample>?> SampleAsync() => markers is null || !(mapped || options.MappedEarlier)
            ? null
            : await MapGenes.RunAsync(job, cells, await job.RunAsync(
                new ChooseMapGenes(cells.Kept.Labels, clusters.Labels, markers.Ranked, names, wanted, options.Seed)));
    }
}
