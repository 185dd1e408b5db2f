using System.CommandLine;
using ScClust.Client.Options;
using ScClust.Formats.Export;
using ScClust.Formats.Hdf5.Writing;
using ScClust.Formats.Results;
using ScClust.Grains.Results;
using ScClust.Grains.Store;

namespace ScClust.Client.Jobs;

/// <summary>The files of a result's matrix. As Matrix Market, they make the result folder an input.</summary>
internal static class MatrixFiles
{
    public static readonly Option<string?> Format = Flag.OneOf("--format", "Of the matrix", ["mtx", "h5ad", "tsv"])
        .Defaulting("mtx");

    /// <summary>All that they need is read once now, while a job can still mend damage.</summary>
    public static ResultFile[] Prepare(Artifacts artifacts, RunRecord run, ResultMatrix? matrix, List<string> warnings)
    {
        if (matrix is null) return [];
        var (genes, pieces) = (artifacts.Load(matrix.Genes), matrix.Pieces.Select(artifacts.Load));
        var names = new MatrixNames(artifacts.Load(matrix.Cells).Names, genes.Ids, genes.Symbols, genes.Types);
        var format = (string?)run.Options["format"];
        if (format == "h5ad") return [new("matrix.h5ad", AnnDataWriter.Prepare(names, pieces, new([]), warnings))];
        foreach (var piece in matrix.Pieces) artifacts.Load(piece);
        return format == "tsv"
            ? [MatrixTableWriter.File("matrix.tsv", names, pieces, warnings)]
            : MatrixFolderWriter.Files(names, pieces, gzip: true);
    }
}
