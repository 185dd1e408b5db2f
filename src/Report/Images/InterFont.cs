using System.Reflection;

namespace ScClust.Report.Images;

/// <summary>The font of PNG files, which is embedded so that they look the same on every system, also one without fonts.</summary>
internal static class InterFont
{
    // NuGet has the font as a resource of an assembly, in Avalonia's archive format: an index, then the files.
    private static readonly Assembly Carrier = Load();

    /// <summary>The TrueType file of a weight such as "Regular".</summary>
    public static byte[] Read(string weight)
    {
        using var archive = new BinaryReader(Carrier.GetManifestResourceStream("!AvaloniaResources")!);
        var (indexBytes, _, files) = (archive.ReadInt32(), archive.ReadInt32(), archive.ReadInt32());
        var (_, offset, size) = Enumerable.Range(0, files)
            .Select(_ => (Name: archive.ReadString(), archive.ReadInt32(), archive.ReadInt32()))
            .First(file => file.Name == $"/Assets/Inter-{weight}.ttf");
        archive.BaseStream.Position = sizeof(int) + indexBytes + offset;
        return archive.ReadBytes(size);
    }

    private static Assembly Load()
    {
        using var embedded = new BinaryReader(typeof(InterFont).Assembly.GetManifestResourceStream("fonts")!);
        return Assembly.Load(embedded.ReadBytes((int)embedded.BaseStream.Length));
    }
}
