using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using ScClust.Numerics.Kernels;

namespace ScClust.Kernels;

/// <summary>What one core can do at best.</summary>
public class Hardware
{
    private const int Rounds = 1 << 20, Chains = 12;

    private long[] _memory = [];

    [GlobalSetup]
    public void Prepare()
    {
        _memory = [.. Enumerable.Repeat(1L, 1 << 26)];
        var lanes = Lanes.Widest switch
        {
            LaneWidth.Bits512 => 16,
            LaneWidth.Bits256 => 8,
            LaneWidth.Bits128 => 4,
            _ => 1,
        };
        Work.Of[nameof(FmaPeak)] = new((double)Rounds * Chains * lanes, "multiply-adds");
        Work.Of[nameof(MemoryBandwidth)] = new(sizeof(long) * (double)_memory.Length, "bytes");
    }

    [Benchmark]
    public uint FmaPeak() => Lanes.Widest switch
    {
        LaneWidth.Bits512 => MultiplyAdd<Lanes512>(),
        LaneWidth.Bits256 => MultiplyAdd<Lanes256>(),
        LaneWidth.Bits128 => MultiplyAdd<Lanes128>(),
        _ => MultiplyAdd<ScalarLane>(),
    };

    [Benchmark]
    public long MemoryBandwidth() => TensorPrimitives.Sum<long>(_memory);

    // More independent sums than the units have stages, so that none waits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint MultiplyAdd<T>() where T : struct, ILanes<T>
    {
        T x = T.Broadcast(0.5f), a = T.Broadcast(1), b = a + a, c = b + a, d = c + a, e = d + a, f = e + a;
        T g = f + a, h = g + a, i = h + a, j = i + a, k = j + a, l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            Step(ref a, ref b, ref c, ref d, x);
            Step(ref e, ref f, ref g, ref h, x);
            Step(ref i, ref j, ref k, ref l, x);
        }
        return (a + b + c + d + e + f + g + h + i + j + k + l).AtMost(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<T>(ref T a, ref T b, ref T c, ref T d, T x) where T : struct, ILanes<T>
    {
        T.AddProduct(ref a, x, x);
        T.AddProduct(ref b, x, x);
        T.AddProduct(ref c, x, x);
        T.AddProduct(ref d, x, x);
    }
}
