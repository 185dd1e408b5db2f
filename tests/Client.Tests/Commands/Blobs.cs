using ScClust.Numerics.Sampling;

namespace ScClust.Client.Tests.Commands;

/// <summary>A small table of features in which cell i belongs to group i % groups, with labels.tsv beside it.</summary>
internal sealed class Blobs : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public Blobs(int cells = 90, int groups = 3)
    {
        var random = new SeededRandom(0, "blobs");
        Rows = [.. Enumerable.Range(0, cells).Select(cell =>
            Enumerable.Range(0, 6)
                .Select(axis => Math.Round(random.NextNormal() + (axis == cell % groups ? 12 : 0), 3)).ToArray())];
        Write("features.tsv", "abcdef".Select(letter => $"{letter}"), cell => Rows[cell]);
        Write("labels.tsv", ["label"], cell => new[] { cell % groups });
    }

    public double[][] Rows { get; }

    public string Out => _scratch["result"];

    /// <summary>The arguments that read the features and write to <see cref="Out"/>.</summary>
    public string[] Features =>
        [_scratch["features.tsv"], "--values", "features", "--cells-in", "rows", "--no-map", "--force", "--out", Out];

    public double Accuracy(string column = "cluster") => Samples.Accuracy(_scratch.Root, Out, column);

    public string Write<T>(string name, IEnumerable<string> headings, Func<int, IEnumerable<T>> row)
    {
        File.WriteAllLines(_scratch[name],
            [$"cell\t{string.Join('\t', headings)}", .. Rows.Select((_, cell) => $"c{cell}\t{string.Join('\t', row(cell))}")]);
        return _scratch[name];
    }

    /// <summary>The arguments for the Manhattan distances, plus what <paramref name="error"/> says for a pair.</summary>
    public string[] Distances(Func<int, int, double>? error = null) =>
    [
        Write("distances.tsv", Rows.Select((_, cell) => $"c{cell}"), cell => Rows.Select(
            (other, at) => other.Zip(Rows[cell], (x, y) => Math.Abs(x - y)).Sum() + (error?.Invoke(cell, at) ?? 0))),
        "--values", "distances", "--force", "--out", Out,
    ];

    public void Dispose() => _scratch.Dispose();
}
