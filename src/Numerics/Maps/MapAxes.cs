namespace ScClust.Numerics.Maps;

/// <summary>
/// Whether a t-SNE map has a third axis, as a type, so that flat maps pay nothing for it. A map is stored as each point's x
/// and y in turn, followed by any z of all points.
/// </summary>
internal interface IMapAxes
{
    static abstract bool HasDepth { get; }
}

internal readonly struct Flat : IMapAxes
{
    public static bool HasDepth => false;
}

internal readonly struct Deep : IMapAxes
{
    public static bool HasDepth => true;
}
