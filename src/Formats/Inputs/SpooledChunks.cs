using System.Collections;
using System.Runtime.InteropServices;
using ScClust.Numerics.Matrices;

namespace ScClust.Formats.Inputs;

/// <summary>
/// An input's chunks in order and as often as they are wanted, which <see cref="CountSource.ReadChunks"/> does not promise. The
/// first enumeration reads the whole input into a scratch file.
/// </summary>
internal sealed class SpooledChunks(
    CountSource source, ReadOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    : IEnumerable<PackedColumns>, IDisposable
{
    // A span of bytes holds under 2 GiB, and an array of wider items may hold more.
    private const int ItemsAtOnce = 1 << 24;

    private FileStream? _file;
    private long[]? _positions;

    public IEnumerator<PackedColumns> GetEnumerator()
    {
        var file = _file ??= ScratchFile.Create(options.ScratchFolder);
        foreach (var position in _positions ??= Spool(file))
        {
            cancellation.ThrowIfCancellationRequested();
            file.Position = position;
            yield return new(
                source.GeneIds.Length, Read<int>(file), Read<ushort>(file), Read<int>(file),
                Read<byte>(file), Read<ushort>(file), Read<float>(file), Read<double>(file));
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _file?.Dispose();

    private long[] Spool(Stream file)
    {
        var positions = new long[source.Layout.Count];
        source.ReadChunks(options, Keep, progress, cancellation);
        return positions;

        void Keep(int index, PackedColumns chunk)
        {
            lock (positions)
            {
                positions[index] = file.Position;
                Write(file, chunk.Offsets);
                Write(file, chunk.UInt16Rows);
                Write(file, chunk.Int32Rows);
                Write(file, chunk.ByteValues);
                Write(file, chunk.UInt16Values);
                Write(file, chunk.SingleValues);
                Write(file, chunk.DoubleValues);
            }
        }
    }

    private static void Write<T>(Stream file, T[] items) where T : unmanaged
    {
        file.Write(BitConverter.GetBytes(items.Length));
        for (long at = 0; at < items.Length; at += ItemsAtOnce) file.Write(Part(items, (int)at));
    }

    private static T[] Read<T>(Stream file) where T : unmanaged
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        file.ReadExactly(length);
        var items = GC.AllocateUninitializedArray<T>(BitConverter.ToInt32(length));
        for (long at = 0; at < items.Length; at += ItemsAtOnce) file.ReadExactly(Part(items, (int)at));
        return items;
    }

    private static Span<byte> Part<T>(T[] items, int at) where T : unmanaged =>
        MemoryMarshal.AsBytes(items.AsSpan(at, Math.Min(ItemsAtOnce, items.Length - at)));
}
