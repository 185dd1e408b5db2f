namespace ScClust.Numerics.Differential;

/// <summary>The plain mean of some groups' means, less that of others.</summary>
internal sealed record Contrast(int[] Plus, int[] Minus)
{
    public (int Group, double Weight)[] Terms() =>
        [.. Plus.Select(group => (group, 1.0 / Plus.Length)), .. Minus.Select(group => (group, -1.0 / Minus.Length))];
}

/// <summary>One contrast in every gene.</summary>
/// <param name="LogFoldChanges">In base 2.</param>
/// <param name="T">The moderated t statistics; empty for a test that has none.</param>
/// <param name="P">Two-sided.</param>
internal sealed record ContrastTest(double[] LogFoldChanges, double[] T, double[] P);
