using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Kernels;

/// <summary>One lane, for processors without FMA, where the vector types make a library call for every element.</summary>
internal readonly unsafe struct ScalarLane(float value) : ILanes<ScalarLane>
{
    private const ulong DroppedBits = (1 << 29) - 1, Halfway = 1 << 28;
    private const ulong SmallestNormalFloat = (1023UL - 126) << 52;
    private readonly float _value = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLane Load(float* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLane Broadcast(float value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane left, ScalarLane right) => new(left._value + right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane left, ScalarLane right) => new(left._value - right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(ref ScalarLane sum, ScalarLane left, ScalarLane right)
    {
        // The product is exact as a double. Rounding the sum twice can only go wrong when it lands halfway between two
        // floats, which the low bits show unless the float is subnormal.
        var wide = (double)left._value * right._value + sum._value;
        var bits = BitConverter.DoubleToUInt64Bits(wide);
        if ((bits & DroppedBits) == Halfway || (bits << 1) - 1 < SmallestNormalFloat << 1)
            sum = new(MathF.FusedMultiplyAdd(left._value, right._value, sum._value));
        else
            sum = new((float)wide);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtMost(ScalarLane limit) => _value <= limit._value ? 1u : 0u;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(float* target) => *target = _value;
}
