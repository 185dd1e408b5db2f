namespace ScClust.Formats.Hdf5.Container;

internal enum MessageKind
{
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    FillValue = 0x05,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Filters = 0x0B,
    Attribute = 0x0C,
    Continuation = 0x10,
    SymbolTable = 0x11,
    AttributeInfo = 0x15,
}

/// <summary>The messages that describe a group or a dataset.</summary>
internal sealed class ObjectHeader
{
    private const int LargestPrefix = 40, SharedFlag = 2;

    private readonly List<(MessageKind Kind, bool IsShared, Fields Body)> _messages = [];

    public ObjectHeader(HdfFile file, long address, string what)
    {
        (File, What) = (file, what);
        var prefix = file.ReadUpTo(address, LargestPrefix, what);
        var isOld = prefix.Restart().Byte() == 1;
        var flags = isOld ? 0 : prefix.Expect("OHDR"u8, 2).Byte();
        var size = isOld ? prefix.Skip(8).UInt32()
            : prefix.Skip(((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0)).Number(1 << (flags & 3));
        var first = isOld ? file.Read(address + 16, size, what)
            : file.Read(address, prefix.Position + size + sizeof(uint), what).Skip(prefix.Position).Checked();

        // After its flags, an old message has padding, and a new one may have its creation order.
        var (kindBytes, extraBytes) = isOld ? (2, 3) : (1, (flags & 4) != 0 ? 2 : 0);
        var seen = new HashSet<long>();
        for (var blocks = new Queue<Fields>([first]); blocks.TryDequeue(out var block);)
        {
            while (block.Remaining >= kindBytes + 3 + extraBytes)
            {
                var (kind, length, isShared) = ((MessageKind)block.Number(kindBytes), block.UInt16(), block.Byte() & SharedFlag);
                var body = block.Skip(extraBytes).Part(length);
                _messages.Add((kind, isShared != 0, body));
                if (kind != MessageKind.Continuation) continue;

                var next = body.Address();
                body.Require(seen.Add(next));
                var more = file.Read(next, body.Length(), what);
                blocks.Enqueue(isOld ? more : more.Skip("OCHK"u8.Length).Checked());
            }
        }
    }

    public HdfFile File { get; }

    public string What { get; }

    public IEnumerable<Fields> All(MessageKind kind) =>
        _messages.Where(message => message.Kind == kind)
            .Select(message => message.IsShared ? Shared(message.Body.Restart(), kind) : message.Body.Restart());

    public Fields? Find(MessageKind kind) => All(kind).FirstOrDefault();

    public Fields Get(MessageKind kind) => Find(kind) ?? throw File.Damaged(What);

    /// <summary>Follows a pointer to a message in another header, such as that of a named type.</summary>
    public static Fields Shared(Fields pointer, MessageKind kind)
    {
        if ((pointer.Byte(), pointer.Byte()) is not ((2, _) or (3, 2)))
            throw pointer.File.Unsupported(pointer.What, "a table of shared messages");
        var target = new ObjectHeader(pointer.File, pointer.Address(), pointer.What)._messages;
        return target.Find(message => message.Kind == kind && !message.IsShared).Body ?? throw pointer.File.Damaged(pointer.What);
    }
}
