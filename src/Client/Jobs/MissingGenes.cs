using System.CommandLine;
using ScClust.Client.Display;
using ScClust.Formats.Results;
using ScClust.Grains.Data;
using ScClust.Grains.Results;
using ScClust.Grains.Store;
using ScClust.Report.Reading;

namespace ScClust.Client.Jobs;

/// <summary>A result holds single cells' values of a few hundred genes only. Those of others come from its input.</summary>
internal sealed class MissingGenes(ParseResult parsed, Terminal terminal, string folder)
{
    /// <summary>The result with a map that can show the genes of these ids. The folder is not changed.</summary>
    public async Task<Result> AddAsync(Result result, string[] ids, CancellationToken cancellation)
    {
        var held = result.Parts.Sample?.Genes ?? [];
        string[] missing = [.. ids.Except(held.Select(gene => gene.Id))];
        if (missing is [] || result.Shown is []) return result;
        var read = await new ReopenedResult(parsed, terminal, folder, result.Run).RunAsync(
            (artifacts, data, preparation) => new MapGenesWorkflow(data, preparation, Choose(artifacts, data, result, missing)),
            (artifacts, key) => artifacts.Load(new Artifact<MapSample>(key)), cancellation);
        return result.With(result.Parts with { Sample = read with { Genes = [.. held, .. read.Genes] } });
    }

    private static Artifact<MapChoice> Choose(Artifacts artifacts, Dataset data, Result result, string[] ids)
    {
        var (cells, names) = (result.Cells!["cell"], artifacts.Load(data.CellNames).Names);
        if (cells.Length != names.Length || result.Shown.Any(cell => cells[cell] != names[cell]))
            throw result.Cells.Damaged("does not list the input's cells in their order");
        var rows = MapGenes.Rows(artifacts.Load(data.GeneNames), ids);
        return rows.Length >= ids.Length
            ? artifacts.Upload(new MapChoice(result.Shown, [.. rows.Order()]))
            : throw result["cluster_means.tsv"]!.Damaged("lists genes that the input lacks");
    }
}
