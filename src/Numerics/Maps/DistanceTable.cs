using System.Runtime.CompilerServices;

namespace ScClust.Numerics.Maps;

/// <summary>
/// A function of squared distance, looked up by the float's exponent and first seven mantissa bits. The argument is then off by
/// at most 0.4%, far less than the noise of the descent, and a power costs one load and is the same on every machine.
/// </summary>
internal readonly struct DistanceTable
{
    private const int DroppedBits = 16;
    private readonly float[] _values = new float[1 << (31 - DroppedBits)];

    public DistanceTable(Func<double, double> function)
    {
        for (var slot = 0; slot < _values.Length; slot++)
            _values[slot] = (float)function(BitConverter.Int32BitsToSingle(slot << DroppedBits | 1 << (DroppedBits - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(float dx, float dy) => _values[BitConverter.SingleToUInt32Bits(dx * dx + dy * dy) >> DroppedBits];
}
