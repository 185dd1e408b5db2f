using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ScClust.Numerics.Kernels;

/// <summary>
/// Floats side by side. A kernel is written once over this interface and gives each output its own lane, so that the
/// order of every sum, and with it every bit, is the same at all widths.
/// </summary>
internal unsafe interface ILanes<TSelf> where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Load(float* source);

    static abstract TSelf Broadcast(float value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    /// <summary>Adds left × right, rounding once. In place, because a returned sum costs the JIT a register move.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf left, TSelf right);

    /// <summary>One bit per lane, set where the lane is at most the limit. No lane is at most NaN.</summary>
    uint AtMost(TSelf limit);

    void Store(float* target);
}

internal enum LaneWidth
{
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

internal static class Lanes
{
    /// <summary>The widest lanes that this processor multiplies and adds in one instruction.</summary>
    public static LaneWidth Widest =>
        !Fma.IsSupported && !AdvSimd.IsSupported ? LaneWidth.Scalar
        : Vector512.IsHardwareAccelerated ? LaneWidth.Bits512
        : Vector256.IsHardwareAccelerated ? LaneWidth.Bits256
        : LaneWidth.Bits128;
}
