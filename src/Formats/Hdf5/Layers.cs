using ScClust.Formats.Hdf5.Container;
using ScClust.Formats.Hdf5.Matrices;
using ScClust.Formats.Inputs;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5;

/// <summary>One of the matrices in a file.</summary>
/// <param name="Name">X, raw, or a group and a name, such as layers/counts.</param>
/// <param name="Open">Finds it in the file, which is opened once for the names and once for the values.</param>
/// <param name="IsEmbedding">Whether its columns are coordinates and not the file's features.</param>
internal sealed record Layer(string Name, Func<HdfFile, StoredMatrix> Open, bool IsEmbedding = false)
{
    public const string Main = "X", Raw = "raw";

    public string ShortName => Name[(Name.IndexOf('/') + 1)..];
}

/// <summary>Chooses among the matrices of a file.</summary>
internal static class Layers
{
    // These hold counts, but only a part of each cell's.
    private static readonly string[] Partial = ["spliced", "unspliced", "ambiguous", "spanning", "nascent", "mature"];

    /// <summary>The layer that was asked for. Otherwise the main one, unless it is not counts and another one is.</summary>
    public static Layer Choose(HdfFile file, List<Layer> layers, InputOptions options, List<string> notes)
    {
        if (layers.Count == 0) throw file.Fault("the file holds no matrix. Save it again with the counts in X.");
        if (options.Layer is { } name)
        {
            // Layers are listed before embeddings, so a name that both have means the layer.
            return layers.Find(layer => layer.Name == name) ?? layers.Find(layer => layer.ShortName == name)
                ?? throw file.Fault($"there is no layer {InputFile.Quote(name)}. Give --layer one of: {List(layers)}.");
        }

        var main = layers.Find(layer => layer.Name == Layer.Main);
        var others = layers.FindAll(layer => layer != main && !layer.IsEmbedding);
        var wantsCounts = options.Values is ValuesOption.Auto or ValuesOption.Counts;
        if (main is not null && (others.Count == 0 || !wantsCounts)) return main;
        var sample = main?.Open(file).Sample();
        if (sample is { HoldsCounts: true }) return main!;

        var cause = sample is null ? "is missing" : sample.IsEmpty ? "is all zeros" : $"holds {sample.Survey.Kind.Word()} values";
        if (wantsCounts && FindCounts(file, others, cause) is { } counts)
        {
            notes.Add($"X {cause}, so the counts in {List([counts])} are read instead. --layer chooses another matrix.");
            return counts;
        }
        if (main is null) throw file.Fault($"the file has no X. Give --layer one of: {List(layers)}.");
        notes.Add($"X {cause} and is read, as no other matrix holds all the counts. --layer chooses one of: {List(others)}.");
        return main;
    }

    private static Layer? FindCounts(HdfFile file, List<Layer> layers, string cause)
    {
        Func<Layer, bool>[] preferences =
        [
            layer => layer.ShortName.Equals("counts", StringComparison.OrdinalIgnoreCase),
            layer => layer.Name == Layer.Raw,
            layer => !Partial.Contains(layer.ShortName, StringComparer.OrdinalIgnoreCase),
        ];
        foreach (var isPreferred in preferences)
        {
            var counts = layers.FindAll(layer => isPreferred(layer) && layer.Open(file).Sample().HoldsCounts);
            if (counts.Count == 1) return counts[0];
            if (counts.Count > 1)
                throw file.Fault($"X {cause}, and several layers look like counts. Give --layer one of: {List(counts)}.");
        }
        return null;
    }

    private static string List(List<Layer> layers) => string.Join(", ", layers.Select(layer => InputFile.Quote(layer.Name)));
}
