namespace ScClust.Formats.Inputs;

internal static class ScratchFile
{
    /// <summary>An unbuffered file without a name, in the given folder or else the system's.</summary>
    public static FileStream Create(string? folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder ?? Path.GetTempPath()).FullName, $"scclust-{Guid.NewGuid():N}");
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        // An open file outlives its name, so even a killed process leaves nothing behind.
        File.Delete(path);
        return file;
    }
}
