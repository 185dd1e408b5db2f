using System.Text.Json;
using ScClust.Formats.Export;
using ScClust.Formats.Hdf5.Writing;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Store;
using ScClust.Numerics;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Jobs;

/// <summary>result.h5ad. It needs only the record of the run and the store, so any process can write it.</summary>
internal static class AnnDataResult
{
    public const string FileName = "result.h5ad", Pca = "X_pca";

    private static readonly string[] Labels = ["cluster", "runner_up", "coarse", "fine"];
    private static readonly string[] Map = ["map_x", "map_y"];

    /// <summary>
    /// The file, if the run had <c>--h5ad</c>. All it needs is read once now, while a job can still mend damage.
    /// </summary>
    public static ResultFile[] Prepare(Artifacts artifacts, RunRecord run, Outcome outcome, Table[] tables, List<string> warnings)
    {
        if (run.Options["h5ad"]?.GetValueKind() != JsonValueKind.True || outcome.Basis is not { } basis) return [];
        var pca = basis.Points is { Pca: not null } points
            ? OfAllCells(Points.Concat([.. points.Pieces.Select(run => artifacts.Load(run.Piece))]),
                artifacts.Load(basis.Cells.Kept.Labels))
            : null;
        var map = outcome.Report is null ? ReportParts.UsualMap : artifacts.Load(outcome.Report).Map;
        return [Prepare(artifacts, run, basis.Cells.Data, pca, map, tables, warnings)];
    }

    /// <summary>The file, with these components of all cells, and the map under the name of its method.</summary>
    public static ResultFile Prepare(
        Artifacts artifacts, RunRecord run, Dataset data, Points? pca, string map, Table[] tables, List<string> warnings)
    {
        var columns = tables.First(table => table.FileName == "cells.tsv").Columns[1..];
        var obsm = new List<(string, Points)>();
        if (pca is not null) obsm.Add((Pca, pca));
        if (Array.FindAll(columns, column => Map.Contains(column.Name)) is [var x, var y])
            obsm.Add((
                $"X_{map.Replace("-", "").ToLowerInvariant()}",
                new(2, [.. x.Numbers.SelectMany((at, i) => new[] { (float)at, (float)y.Numbers[i] })])));

        var own = columns.Where(column => !Map.Contains(column.Name))
            .Select(column => column with { Texts = Array.ConvertAll(column.Texts, text => text == "NA" ? "" : text) });
        var extras = new AnnDataExtras([.. own, .. artifacts.Load(data.Metadata).Columns])
        {
            Categorical = Labels,
            Obsm = [.. obsm],
            Uns =
            [
                ("version", run.Version), ("command", run.Command), ("values", run.Input.Values),
                ("options", run.Options.ToJsonString()),
            ],
        };
        var genes = artifacts.Load(data.GeneNames);
        var names = new MatrixNames(artifacts.Load(data.CellNames).Names, genes.Ids, genes.Symbols, genes.Types);
        return new(FileName, AnnDataWriter.Prepare(names, data.Chunks.Select(artifacts.Load), extras, warnings));
    }

    private static Points OfAllCells(Points points, Grouping kept)
    {
        var values = new float[checked(kept.Labels.Length * points.Dimensions)];
        Array.Fill(values, float.NaN);
        foreach (var (point, cell) in kept.Members()[0].Index()) points[point].CopyTo(values.AsSpan(cell * points.Dimensions));
        return points with { Values = values };
    }
}
