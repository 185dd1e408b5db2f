using System.Text.Json.Nodes;
using ScClust.Numerics.Matrices;

namespace ScClust.Numerics.Tests;

/// <summary>Matrices that reference files give as arrays of rows.</summary>
internal static class ReferenceMatrices
{
    public static Matrix Sparse(this JsonNode rows) =>
        new DenseMatrix(rows.AsArray().Count, rows[0]!.AsArray().Count, Axis.Rows, rows.Flat()).ToCompressed(Axis.Columns);

    public static double[] Flat(this JsonNode rows) => Arrays.Concat(rows.Rows());

    /// <summary>Row after row.</summary>
    public static double[] Flat(this Matrix matrix) =>
        Arrays.Concat(Enumerable.Range(0, matrix.Rows).Select(row => matrix.Vector(Axis.Rows, row)));

    /// <summary>R's indices, counted from 0.</summary>
    public static int[] Places(this JsonNode indices) => Array.ConvertAll(indices.Ints(), index => index - 1);

    public static int[] Labels(this JsonNode names) => [.. names.AsArray().Select(name => ((string)name!)[0] - 'a')];
}
