namespace ScClust.Numerics.Matrices;

internal static class Scratch
{
    /// <summary>The start of a reader's buffer, which is replaced by a larger one if it is too short.</summary>
    public static Span<T> Take<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length) buffer = new T[Math.Max(length, Math.Min(2L * buffer.Length, Array.MaxLength))];
        return buffer.AsSpan(0, length);
    }
}
