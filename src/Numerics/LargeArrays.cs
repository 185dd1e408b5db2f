using System.Runtime.InteropServices;

namespace ScClust.Numerics;

/// <summary>
/// Arrays that are written whole and read in leaps. Many Linux systems give huge pages only on request; they spare such an array
/// nearly all its page faults and address lookups.
/// </summary>
internal static unsafe partial class LargeArrays
{
    private const nint HugePage = 2 << 20;
    private const int WantHugePages = 14;

    /// <summary>An array with any content.</summary>
    public static T[] Uninitialised<T>(int length) where T : unmanaged
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        if (!OperatingSystem.IsLinux() || (long)length * sizeof(T) < 2 * HugePage) return array;
        fixed (T* first = array)
        {
            // Only advice: where it is refused, the array is as good as any.
            nint start = ((nint)first + HugePage - 1) & -HugePage, end = (nint)(first + length) & -HugePage;
            _ = Advise(start, end - start, WantHugePages);
        }
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(nint start, nint bytes, int advice);
}
