using System.Text.Json.Nodes;

namespace ScClust.Testing;

/// <summary>Expected values from the original packages. Each file names its source and its tolerance.</summary>
internal static class Reference
{
    public static JsonNode Load(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "tests", "reference", name + ".json")))!;

    /// <summary>The node at a dotted path, such as <c>outputs.rna.sums</c>.</summary>
    public static JsonNode At(this JsonNode node, string path) => path.Split('.').Aggregate(node, (at, name) => at[name]!);

    public static double Number(this JsonNode node) => node.ToString() switch
    {
        "NaN" => double.NaN,
        "Inf" => double.PositiveInfinity,
        "-Inf" => double.NegativeInfinity,
        _ => (double)node,
    };

    public static double[] Doubles(this JsonNode node) => [.. node.AsArray().Select(item => item!.Number())];

    public static int[] Ints(this JsonNode node) => [.. node.AsArray().Select(item => (int)item!)];

    public static double[][] Rows(this JsonNode node) => [.. node.AsArray().Select(row => row!.Doubles())];

    /// <summary>The references' usual bar: 1e-8 of the value, or of 1 if that is larger.</summary>
    public static void Matches(this JsonNode expected, IReadOnlyList<double> actual, double tolerance = 1e-8) =>
        AssertClose(expected is JsonArray ? expected.Doubles() : [expected.Number()], actual, tolerance, tolerance);

    /// <summary>Each value is within <paramref name="absolute"/>, or within <paramref name="relative"/> of its size.</summary>
    public static void AssertClose(
        IReadOnlyList<double> expected, IReadOnlyList<double> actual, double absolute, double relative = 0)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var i = 0; i < expected.Count; i++)
        {
            var close = double.IsFinite(expected[i])
                ? Math.Abs(expected[i] - actual[i]) <= Math.Max(absolute, relative * Math.Abs(expected[i]))
                : expected[i].Equals(actual[i]);
            if (!close) Assert.Fail($"At {i}: expected {expected[i]:R}, got {actual[i]:R}.");
        }
    }
}
