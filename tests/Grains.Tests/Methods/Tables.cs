using System.Globalization;
using System.Text.Json.Nodes;
using ScClust.Formats.Inputs;
using ScClust.Grains.Data;

namespace ScClust.Grains.Tests.Methods;

/// <summary>Tables on their way into a workflow and out of it.</summary>
internal static class Tables
{
    public static JsonNode Reference(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "tests", "reference", name + ".json")))!;

    public static double[][] Rows(this JsonNode? node) => [.. node!.AsArray().Select(Numbers)];

    public static double[] Numbers(this JsonNode? node) => [.. node!.AsArray().Select(value => (double)value!)];

    /// <summary>Rows r0, r1, ... with columns c0, c1, ...</summary>
    public static Dataset Upload(this TestEngine engine, double[][] rows, InputOptions? options = null)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllLines(scratch["table.csv"],
        [
            "id," + string.Join(',', rows[0].Select((_, column) => $"c{column}")),
            .. rows.Select(
                (row, at) => $"r{at}," + string.Join(',', row.Select(value => value.ToString(CultureInfo.InvariantCulture)))),
        ]);
        return engine.Upload(scratch["table.csv"], options ?? new(ValuesOption.Features));
    }

    public static string[] Column(this string table, string name)
    {
        var rows = Array.ConvertAll(table.TrimEnd('\n').Split('\n'), line => line.Split('\t'));
        return Array.ConvertAll(rows[1..], row => row[Array.IndexOf(rows[0], name)]);
    }

    public static double[] Numbers(this string table, string name) =>
        Array.ConvertAll(table.Column(name), text => double.Parse(text, CultureInfo.InvariantCulture));

    public static void AssertSamePartition<T>(T[] expected, string[] actual) =>
        Assert.Equal(
            expected.Select(label => Array.IndexOf(expected, label)), actual.Select(label => Array.IndexOf(actual, label)));
}
