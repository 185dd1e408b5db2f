using ScClust.Formats.MatrixMarket;
using ScClust.Numerics.Partitions;

namespace ScClust.Client.Tests;

/// <summary>Inputs and a result that tests share and must not change, and the means to read results.</summary>
internal static class Samples
{
    private static readonly ScratchFolder Scratch = new();
    private static readonly Lazy<string> SimulatedCounts = new(() => Simulate(Scratch["counts"], cells: 800));

    private static readonly Lazy<Task<string>> MainResult = new(async () =>
    {
        (await Scclust.RunAsync("run", Counts, "--out", Scratch["result"])).Succeeded();
        return Scratch["result"];
    });

    static Samples() => AppDomain.CurrentDomain.ProcessExit += (_, _) => Scratch.Dispose();

    /// <summary>A 10x folder of 800 cells of 4 types, with labels.tsv.</summary>
    public static string Counts => SimulatedCounts.Value;

    /// <summary>The main job's result for <see cref="Counts"/>.</summary>
    public static Task<string> Result => MainResult.Value;

    public static string Simulate(string folder, int cells, int types = 4)
    {
        SimulatedFolder.Write(folder, new(cells, Genes: 1200, types));
        return folder;
    }

    /// <summary>A plain 10x folder with the given count for each gene and cell.</summary>
    public static string Write(string folder, int genes, int cells, Func<int, int, int> count)
    {
        string[] entries = [.. from cell in Enumerable.Range(0, cells) from gene in Enumerable.Range(0, genes)
                               where count(gene, cell) != 0 select $"{gene + 1} {cell + 1} {count(gene, cell)}"];
        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "matrix.mtx"),
            ["%%MatrixMarket matrix coordinate integer general", $"{genes} {cells} {entries.Length}", .. entries]);
        File.WriteAllLines(Path.Combine(folder, "genes.tsv"), Enumerable.Range(0, genes).Select(gene => $"g{gene}\tG{gene}"));
        File.WriteAllLines(Path.Combine(folder, "barcodes.tsv"), Enumerable.Range(0, cells).Select(cell => $"c{cell}"));
        return folder;
    }

    public static void Copy(string from, string to, SearchOption depth = SearchOption.AllDirectories)
    {
        foreach (var file in Directory.GetFiles(from, "*", depth))
        {
            var copy = new FileInfo(Path.Combine(to, Path.GetRelativePath(from, file)));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }
    }

    public static string[] Column(string folder, string file, string name)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(Path.Combine(folder, file)), line => line.Split('\t'));
        Assert.Contains(name, rows[0]);
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }

    public static double[] Numbers(string folder, string file, string name) =>
        Formats.Results.TsvReader.Numbers(Formats.Results.Column.Text(name, Column(folder, file, name)), file);

    /// <summary>The adjusted Rand index of a result against the simulated types, over the cells that have a cluster.</summary>
    public static double Accuracy(string counts, string result, string column = "cluster")
    {
        static Clustering Labels(string[] words)
        {
            var known = words.Distinct().ToList();
            return new(known.Count, [.. words.Select(word => word == "NA" ? Clustering.Absent : (ushort)known.IndexOf(word))]);
        }
        return new Contingency(Labels(Column(counts, "labels.tsv", "label")),
            Labels(Column(result, "cells.tsv", column))).AdjustedRandIndex();
    }
}
