using System.Reflection.PortableExecutable;

namespace ScClust.Report.Images;

/// <summary>The font of PNG files, embedded so that they look the same on every system, also one without fonts.</summary>
internal static class InterFont
{
    /// <summary>The TrueType file of a weight such as "Regular".</summary>
    public static byte[] Read(string weight)
    {
        // NuGet has the font as the one resource of an assembly, which is read and never loaded: Orleans would scan it.
        using var carrier = new PEReader(typeof(InterFont).Assembly.GetManifestResourceStream("fonts")!);
        var resource = carrier.GetSectionData(carrier.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress).GetReader();

        // After its length comes Avalonia's archive format: an index, then the files.
        var (_, indexBytes, _, files) = (resource.ReadInt32(), resource.ReadInt32(), resource.ReadInt32(), resource.ReadInt32());
        var (_, offset, size) = Enumerable.Range(0, files)
            .Select(_ => (Name: resource.ReadSerializedString(), resource.ReadInt32(), resource.ReadInt32()))
            .First(file => file.Name == $"/Assets/Inter-{weight}.ttf");
        resource.Offset = 2 * sizeof(int) + indexBytes + offset;
        return resource.ReadBytes(size);
    }
}
