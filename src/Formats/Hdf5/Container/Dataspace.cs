namespace ScClust.Formats.Hdf5.Container;

/// <summary>The shape of an array, and what it may grow to, where -1 is no limit. A scalar has no dimensions.</summary>
internal sealed record Dataspace(long[] Shape, long[] MaxShape)
{
    // Keeps every product of sizes within 64 bits.
    private const double MostElements = 1e15;

    public static Dataspace Parse(Fields fields)
    {
        const int Null = 2;
        var (version, rank, flags) = (fields.Byte(), fields.Byte(), fields.Byte());
        fields.Require(version is 1 or 2);
        if (version == 1) fields.Skip(5);
        else if (fields.Byte() == Null) return new([0], [0]);

        long[] shape = [.. Enumerable.Range(0, rank).Select(_ => fields.Length())];
        var max = (flags & 1) == 0 ? shape : Array.ConvertAll(shape, _ => fields.NumberOrNone(fields.File.LengthBytes));
        fields.Require(shape.Zip(max).All(size => size.Second < 0 || size.First <= size.Second));
        fields.Require(shape.Aggregate(1.0, (product, size) => product * Math.Max(size, 1)) <= MostElements);
        return new(shape, max);
    }
}
