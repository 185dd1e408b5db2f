using System.Text;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>Reads the little-endian fields of one structure in turn. Whatever does not fit is reported as damage.</summary>
internal sealed class Fields(HdfFile file, ReadOnlyMemory<byte> bytes, string what)
{
    public HdfFile File => file;

    /// <summary>The part of the file that messages name.</summary>
    public string What => what;

    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    /// <summary>A second reader at the start of the same bytes.</summary>
    public Fields Restart() => new(file, bytes, what);

    public ReadOnlyMemory<byte> Bytes(long count)
    {
        Require(count >= 0 && count <= Remaining);
        Position += (int)count;
        return bytes[(Position - (int)count)..Position];
    }

    public Fields Part(long count) => new(file, Bytes(count), what);

    public Fields Skip(long count)
    {
        Bytes(count);
        return this;
    }

    public int Byte() => (int)Number(1);

    public int UInt16() => (int)Number(2);

    public long UInt32() => Number(4);

    public long Length() => Number(file.LengthBytes);

    public long Address() => NumberOrNone(file.AddressBytes);

    public long Number(int size)
    {
        var number = Bits(size);
        Require(number <= long.MaxValue);
        return (long)number;
    }

    /// <summary>A number, or -1 if all its bits are set.</summary>
    public long NumberOrNone(int size)
    {
        var number = Bits(size);
        if (number == ulong.MaxValue >> (64 - 8 * size)) return HdfFile.Nowhere;
        Require(number <= long.MaxValue);
        return (long)number;
    }

    /// <summary>Text of the given size, up to its first null.</summary>
    public string Text(long size)
    {
        var text = Bytes(size).Span;
        return Encoding.UTF8.GetString(text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text);
    }

    /// <summary>Text that ends in a null and is padded to a multiple of the alignment.</summary>
    public string TerminatedText(int alignment = 1)
    {
        var end = bytes.Span[Position..].IndexOf((byte)0);
        Require(end >= 0);
        return Text(Padded(end + 1, alignment));
    }

    /// <summary>Passes a signature and the version that follows it.</summary>
    public Fields Expect(ReadOnlySpan<byte> signature, int version = 0)
    {
        Require(Bytes(signature.Length).Span.SequenceEqual(signature) && Byte() == version);
        return this;
    }

    /// <summary>Passes the checksum of everything before it.</summary>
    public void Checksum() => Require(Checksums.Lookup3(bytes.Span[..Position]) == UInt32());

    /// <summary>Checks the checksum that ends the structure, and gives the fields from here up to it.</summary>
    public Fields Checked()
    {
        var content = Part(Remaining - sizeof(uint));
        Checksum();
        return content;
    }

    public void Require(bool holds)
    {
        if (!holds) throw file.Damaged(what);
    }

    public static long Padded(long size, int alignment) => (size + alignment - 1) / alignment * alignment;

    /// <summary>The size of a field that counts up to the limit.</summary>
    public static int BytesFor(long limit) => (int)ulong.Log2((ulong)limit) / 8 + 1;

    private ulong Bits(int size)
    {
        Require(size is >= 0 and <= sizeof(ulong));
        var digits = Bytes(size).Span;
        ulong number = 0;
        for (var i = size - 1; i >= 0; i--) number = number << 8 | digits[i];
        return number;
    }
}
