namespace ScClust.Formats.Hdf5.Container;

/// <summary>Lists everything in a B-tree. A node that is reached twice is damage, so no walk can go round in circles.</summary>
internal static class BTrees
{
    private const int NodeOverhead = 10, MostLevels = 32;

    /// <summary>Each child of a version 1 tree's leaves, with the key before it.</summary>
    public static IEnumerable<(Fields Key, long Child)> Version1(HdfFile file, long root, int type, int keyBytes, string what)
    {
        var seen = new HashSet<long>();
        var headerBytes = 8 + 2 * file.AddressBytes;
        for (var nodes = new Queue<(long Address, int? Level)>([(root, null)]); nodes.TryDequeue(out var node);)
        {
            var header = file.Read(node.Address, headerBytes, what).Expect("TREE"u8, type);
            var (level, count) = (header.Byte(), header.UInt16());
            header.Require(seen.Add(node.Address) && level == (node.Level ?? level));
            var entries = file.Read(node.Address + headerBytes, count * (keyBytes + file.AddressBytes), what);
            while (entries.Remaining > 0)
            {
                var (key, child) = (entries.Part(keyBytes), entries.Address());
                if (level == 0) yield return (key, child);
                else nodes.Enqueue((child, level - 1));
            }
        }
    }

    /// <summary>The records of a version 2 tree, in no particular order.</summary>
    public static IEnumerable<Fields> Version2(HdfFile file, long address, string what)
    {
        var header = file.Read(address, 22 + file.AddressBytes + file.LengthBytes, what).Expect("BTHD"u8).Checked().Skip(1);
        var (nodeBytes, recordBytes, depth) = (header.UInt32(), header.UInt16(), header.UInt16());
        header.Require(recordBytes > 0 && nodeBytes > NodeOverhead && depth < MostLevels);

        // A pointer counts the records of its child and, above the lowest level, of all below it, in as few bytes as can be.
        var most = (nodeBytes - NodeOverhead) / recordBytes;
        var countBytes = Fields.BytesFor(most);
        var pointerBytes = new int[depth + 1];
        for (var level = 1; level <= depth; level++)
        {
            pointerBytes[level] = file.AddressBytes + countBytes + (level > 1 ? Fields.BytesFor(most) : 0);
            var own = (nodeBytes - NodeOverhead - pointerBytes[level]) / (recordBytes + pointerBytes[level]);
            most = (own + 1) * most + own;
        }

        var seen = new HashSet<long>();
        var nodes = new Queue<(long Address, long Count, int Level)>([(header.Skip(2).Address(), header.UInt16(), depth)]);
        if (nodes.Peek().Address == HdfFile.Nowhere) yield break;
        while (nodes.TryDequeue(out var node))
        {
            header.Require(seen.Add(node.Address));
            var size = NodeOverhead + node.Count * recordBytes + (node.Count + 1) * pointerBytes[node.Level];
            var fields = file.Read(node.Address, size, what).Expect(node.Level > 0 ? "BTIN"u8 : "BTLF"u8).Checked().Skip(1);
            for (var i = 0; i < node.Count; i++) yield return fields.Part(recordBytes);
            while (fields.Remaining > 0)
            {
                var pointer = fields.Part(pointerBytes[node.Level]);
                nodes.Enqueue((pointer.Address(), pointer.Number(countBytes), node.Level - 1));
            }
        }
    }
}
