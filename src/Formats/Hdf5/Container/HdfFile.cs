using Microsoft.Win32.SafeHandles;
using ScClust.Formats.Text;

namespace ScClust.Formats.Hdf5.Container;

/// <summary>
/// An HDF5 file open for reading, after the HDF5 File Format Specification. Nothing in it is trusted: every read is held
/// against the file's length, and no other file is ever opened. docs/hdf5.md says why no library does this.
/// </summary>
internal sealed class HdfFile : IDisposable
{
    /// <summary>The address of something that was never written.</summary>
    public const long Nowhere = -1;

    private const int LargestStructure = 1 << 28, LargestSuperblock = 128, SmallestUserBlock = 512;

    private readonly FileStream _stream;
    private readonly SafeFileHandle _handle;
    private readonly long _start;

    private HdfFile(string path, FileStream stream, long start)
    {
        (Path, _stream, _handle, _start, Length) = (path, stream, stream.SafeFileHandle, start, stream.Length - start);
        Root = new(this, "/", ReadSuperblock());
    }

    public string Path { get; }

    public long Length { get; }

    public int AddressBytes { get; private set; }

    public int LengthBytes { get; private set; }

    public HdfNode Root { get; }

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Null if the file is not HDF5.</summary>
    public static HdfFile? TryOpen(string path)
    {
        var stream = InputFile.Open(path);
        HdfFile? file = null;
        try
        {
            Span<byte> found = stackalloc byte[Signature.Length];
            for (long start = 0; file is null && start < stream.Length; start = Math.Max(SmallestUserBlock, 2 * start))
                if (found[..RandomAccess.Read(stream.SafeFileHandle, found, start)].SequenceEqual(Signature))
                    file = new(path, stream, start);
            return file;
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(path, error);
        }
        finally
        {
            if (file is null) stream.Dispose();
        }
    }

    /// <summary>Fills the buffer. Several threads may read at once.</summary>
    public void Read(long address, Span<byte> bytes, string what)
    {
        CheckRange(address, bytes.Length, what);
        try
        {
            for (int done = 0, count; done < bytes.Length; done += count)
                if ((count = RandomAccess.Read(_handle, bytes[done..], _start + address + done)) == 0) throw Changed();
        }
        catch (IOException error)
        {
            throw InputFile.Unreadable(Path, error);
        }
    }

    /// <summary>Loads one of the file's own structures.</summary>
    public Fields Read(long address, long count, string what)
    {
        CheckRange(address, count, what);
        if (count > LargestStructure) throw Damaged(what);
        var bytes = new byte[count];
        Read(address, bytes, what);
        return new(this, bytes, what);
    }

    /// <summary>Loads the start of a structure whose size is not known yet.</summary>
    public Fields ReadUpTo(long address, int count, string what) => Read(address, Math.Min(count, Length - address), what);

    public void CheckRange(long address, long count, string what)
    {
        if (address < 0 || count < 0 || count > Length - address) throw Damaged(what);
    }

    public InputException Fault(string causeAndRemedy) => new($"{Path}: {causeAndRemedy}");

    public InputException Damaged(string what) => Fault($"the file is damaged in {what}. {InputFile.FetchAgain}");

    public InputException Changed() => Fault("the file changed while it was read. Try again once it is complete.");

    public InputException Unsupported(string what, string feature) =>
        Fault($"{what} uses {feature}, which is not read. Save the file again, with gzip or without compression.");

    public InputException Elsewhere(string what) =>
        Fault($"{what} points to data in another file, and such pointers are never followed. Save all the data in one file.");

    public void Dispose() => _stream.Dispose();

    private long ReadSuperblock()
    {
        const string What = "its HDF5 header";
        const int OpenForWriting = 0b101;
        var fields = ReadUpTo(0, LargestSuperblock, What).Skip(Signature.Length);
        var version = fields.Byte();
        if (version > 3) throw Unsupported(What, $"version {version} of the format");
        fields.Skip(version < 2 ? 4 : 0);
        (AddressBytes, LengthBytes) = (fields.Byte(), fields.Byte());
        fields.Require(AddressBytes is 2 or 4 or 8 && LengthBytes is 2 or 4 or 8);
        var flags = fields.Byte();
        fields.Skip(version switch { 0 => 8, 1 => 12, _ => 0 });

        var start = fields.Address();
        var promised = fields.Skip(AddressBytes).Address() - start;
        if (version < 2 && fields.Address() != Nowhere) throw Elsewhere(What);
        var root = fields.Skip(version < 2 ? LengthBytes : 0).Address();
        if (version >= 2) fields.Checksum();
        if (version == 3 && (flags & OpenForWriting) != 0)
            throw Fault("the file is still being written, or its writer crashed. Wait for it, or export the file again.");
        if (promised > Length)
            throw Fault($"the file is truncated: it has {Length:N0} of its {promised:N0} bytes. {InputFile.FetchAgain}");
        return root;
    }
}
