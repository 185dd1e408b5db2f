namespace ScClust.Formats.Hdf5.Container;

/// <summary>A group's pointer to a member: an address, or a path in this file, or neither if it leads out of the file.</summary>
internal readonly record struct Link(long? Address, string? Path);

/// <summary>Lists the links and the attributes of an object, wherever the file's version keeps them.</summary>
internal static class Members
{
    public static SortedDictionary<string, Link> Links(ObjectHeader header)
    {
        var found = header.Find(MessageKind.SymbolTable) is { } table ? SymbolTable(table)
            : header.All(MessageKind.Link)
                .Concat(InHeap(header.Find(MessageKind.LinkInfo), orderBytes: 8, record => record.Skip(4).Part(7)))
                .Select(ParseLink);
        var links = new SortedDictionary<string, Link>(StringComparer.Ordinal);
        foreach (var (name, link) in found)
            if (!links.TryAdd(name, link)) throw header.File.Damaged(header.What);
        return links;
    }

    public static HdfArray? Attribute(ObjectHeader header, string name)
    {
        var inHeap = InHeap(header.Find(MessageKind.AttributeInfo), orderBytes: 2, record => record.Part(8));
        foreach (var fields in header.All(MessageKind.Attribute).Concat(inHeap))
        {
            var (version, flags) = (fields.Byte(), fields.Byte());
            fields.Require(version is >= 1 and <= 3);
            var (nameBytes, typeBytes, spaceBytes) = (Size(), Size(), Size());
            if (fields.Skip(version == 3 ? 1 : 0).Text(nameBytes) != name) continue;

            var (type, space) = (fields.Part(typeBytes), fields.Part(spaceBytes));
            if (version > 1 && (flags & 1) != 0) type = ObjectHeader.Shared(type, MessageKind.Datatype);
            if (version > 1 && (flags & 2) != 0) space = ObjectHeader.Shared(space, MessageKind.Dataspace);
            var (elements, shape) = (ElementType.Parse(type), Dataspace.Parse(space));
            var what = $"the attribute {name} of {header.What}";
            return new(new InlineStorage(header.File, what, shape, elements.Size, fields.Bytes(fields.Remaining)), elements);

            long Size() => Fields.Padded(fields.UInt16(), version == 1 ? 8 : 1);
        }
        return null;
    }

    private static IEnumerable<Fields> InHeap(Fields? info, int orderBytes, Func<Fields, Fields> idOfRecord)
    {
        if (info is null) return [];
        var tracksOrder = (info.Skip(1).Byte() & 1) != 0;
        var address = info.Skip(tracksOrder ? orderBytes : 0).Address();
        if (address == HdfFile.Nowhere) return [];
        var heap = new FractalHeap(info.File, address, info.What);
        return BTrees.Version2(info.File, info.Address(), info.What).Select(record => heap.Get(idOfRecord(record)));
    }

    private static (string, Link) ParseLink(Fields fields)
    {
        const int Hard = 0, Soft = 1;
        var flags = fields.Expect([], 1).Byte();
        var kind = (flags & 8) != 0 ? fields.Byte() : Hard;
        fields.Skip(((flags & 4) != 0 ? 8 : 0) + ((flags & 16) != 0 ? 1 : 0));
        var name = fields.Text(fields.Number(1 << (flags & 3)));
        return (name, new(kind == Hard ? fields.Address() : null, kind == Soft ? fields.Text(fields.UInt16()) : null));
    }

    private static IEnumerable<(string, Link)> SymbolTable(Fields table)
    {
        const int SoftLink = 2, NodeHeaderBytes = 8;
        var (file, what, tree) = (table.File, table.What, table.Address());
        var heap = file.Read(table.Address(), 8 + 2 * file.LengthBytes + file.AddressBytes, what).Expect("HEAP"u8).Skip(3);
        var size = heap.Length();
        var names = file.Read(heap.Skip(file.LengthBytes).Address(), size, what);
        var entryBytes = file.LengthBytes + file.AddressBytes + 24;
        foreach (var (_, node) in BTrees.Version1(file, tree, type: 0, file.LengthBytes, what))
        {
            var count = file.Read(node, NodeHeaderBytes, what).Expect("SNOD"u8, 1).Skip(1).UInt16();
            for (var entries = file.Read(node + NodeHeaderBytes, count * entryBytes, what); entries.Remaining > 0;)
            {
                var entry = entries.Part(entryBytes);
                var (name, address) = (TextAt(entry.Length()), entry.Address());
                yield return (name, entry.UInt32() == SoftLink ? new(null, TextAt(entry.Skip(4).UInt32())) : new(address, null));
            }
        }

        string TextAt(long offset) => names.Restart().Skip(offset).TerminatedText();
    }
}
