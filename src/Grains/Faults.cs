using ScClust.Formats;
using ScClust.Numerics;

namespace ScClust.Grains;

/// <summary>Puts an unforeseen fault in one line, with a remedy where there is one.</summary>
internal static class Faults
{
    // ENOSPC, EDQUOT on Linux and on macOS, and Windows' two codes for a full disk.
    private static readonly int[] DiskFull = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    /// <summary>Whether the data or the options are at fault. The message is then meant for the user.</summary>
    public static bool IsRefusal(Exception error) => error is InputException or UnsuitableDataException;

    public static string Describe(Exception error) => error switch
    {
        IOException when DiskFull.Contains(error.HResult) =>
            $"The disk is full ({error.Message}). Free some space, or put --out or --store on another disk, "
            + "and run the command again.",
        OutOfMemoryException => "Memory ran out. Use fewer --threads or a larger machine, and run the command again.",
        IOException or UnauthorizedAccessException => error.Message,
        _ => $"{error.GetType().Name}: {error.Message.Split('\n')[0].Trim()}",
    };
}
