using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace ScClust.Numerics.Algebra;

internal static class SymmetricEigen
{
    /// <summary>
    /// All eigenvalues of a small, finite, symmetric matrix, ascending, and their unit vectors as rows. MathNet's managed routine
    /// needs nothing beyond square roots, so its bits are the same everywhere.
    /// </summary>
    public static (double[] Values, Observations Vectors) Of(Observations matrix)
    {
        var solved = new DenseMatrix(matrix.Count, matrix.Count, matrix.Values).Evd(Symmetricity.Symmetric);
        return ([.. solved.EigenValues.Select(value => value.Real)], new(matrix.Count, solved.EigenVectors.ToColumnMajorArray()));
    }
}
