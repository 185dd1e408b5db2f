using System.Buffers.Binary;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>The two checksums of HDF5.</summary>
internal static class Checksums
{
    private const int BlockBytes = 12;

    /// <summary>Bob Jenkins's lookup3 hash, which guards the newer structures.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        if (bytes.IsEmpty) return state[2];

        ReadOnlySpan<int> mixing = [4, 6, 8, 16, 19, 4], finishing = [14, 11, 25, 16, 4, 14, 24];
        for (; bytes.Length > BlockBytes; bytes = bytes[BlockBytes..])
        {
            Add(bytes, state);
            for (var round = 0; round < mixing.Length; round++)
            {
                ref var previous = ref state[(round + 2) % 3];
                state[round % 3] = (state[round % 3] - previous) ^ uint.RotateLeft(previous, mixing[round]);
                previous += state[(round + 1) % 3];
            }
        }

        Span<byte> last = stackalloc byte[BlockBytes];
        bytes.CopyTo(last);
        Add(last, state);
        for (var round = 0; round < finishing.Length; round++)
        {
            var previous = state[(round + 1) % 3];
            state[(round + 2) % 3] = (state[(round + 2) % 3] ^ previous) - uint.RotateLeft(previous, finishing[round]);
        }
        return state[2];
    }

    /// <summary>Whether data match their Fletcher-32 sum, which is over big-endian words.</summary>
    public static bool MatchesFletcher32(ReadOnlySpan<byte> bytes, uint sum)
    {
        const uint Modulus = ushort.MaxValue;
        uint low = 0, high = 0;
        for (var i = 0; i < bytes.Length; i += 2)
        {
            low = (low + (uint)(bytes[i] << 8 | (i + 1 < bytes.Length ? bytes[i + 1] : 0))) % Modulus;
            high = (high + low) % Modulus;
        }
        return low == (sum & Modulus) % Modulus && high == (sum >> 16) % Modulus;
    }

    private static void Add(ReadOnlySpan<byte> block, Span<uint> state)
    {
        for (var i = 0; i < state.Length; i++) state[i] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * i)..]);
    }
}
