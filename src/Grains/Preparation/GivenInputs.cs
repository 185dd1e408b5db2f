using ScClust.Formats;
using ScClust.Formats.Results;
using ScClust.Formats.Tables;
using ScClust.Grains.Data;
using ScClust.Grains.Steps;
using ScClust.Grains.Store;
using ScClust.Numerics.Distances;
using ScClust.Numerics.Matrices;
using ScClust.Numerics.Partitions;

namespace ScClust.Grains.Preparation;

/// <summary>An input of distances, checked to be symmetric, not negative and 0 on the diagonal.</summary>
[Kind("given-distances", 1)]
internal sealed record GivenDistances(Expression Values, Artifact<CellNames> Names) : GatherStep<DistanceMatrix>
{
    // Text files round, and not always both halves alike.
    private const double Rounding = 1e-6;

    protected override DistanceMatrix Run(StepContext context)
    {
        var (matrix, names) = (DistanceMatrix.Allocate(Values.Cells), context.Load(Names).Names);
        foreach (var block in Values.Blocks())
        {
            var reader = block.Open(context).Read(Axis.Columns);
            for (var cell = block.Start; cell < block.Start + block.Cells; cell++)
            {
                var own = reader.Dense(cell - block.Start);
                own[(cell + 1)..].CopyTo(matrix.After(cell));
                for (var other = 0; other < own.Length; other++)
                {
                    var expected = matrix[cell, other];
                    if (own[other] >= -(other == cell ? Rounding : 0)
                        && Math.Abs(own[other] - expected) <= Rounding * Math.Max(1, expected)) continue;
                    var fault = own[other] < 0
                        ? "but cannot be negative"
                        : other == cell ? "but must be 0" : $"but {expected} the other way";
                    throw new InputException(
                        $"The distance from '{names[cell]}' to '{names[other]}' is {own[other]}, {fault}. "
                        + "Correct the matrix; if it holds similarities, turn them into distances.");
                }
            }
        }
        return matrix;
    }
}

/// <summary>Clusterings of the same cells.</summary>
internal sealed record LabelMatrix(Clustering[] Columns);

/// <summary>An input of labels.</summary>
[Kind("given-labels", 1)]
internal sealed record GivenLabels(Artifact<Table> Metadata) : GatherStep<LabelMatrix>
{
    protected override LabelMatrix Run(StepContext context) =>
        new(Array.ConvertAll(context.Load(Metadata).Columns, LabelSource.ToClustering));
}
