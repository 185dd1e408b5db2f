using System.Security.Cryptography;
using System.Text;

namespace ScClust.Formats.Text;

/// <summary>Opens users' files, and words what is wrong with them.</summary>
internal static class InputFile
{
    public const string FetchAgain = "Download or export the file again.";
    private const int BufferBytes = 1 << 18, LongestQuote = 40;

    /// <summary>Opens a file that exists, may be read and is not empty.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            // Checked before opening: a named pipe has no length either, and opening it would wait for ever.
            var file = new FileInfo(path);
            if (((FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file).Length == 0)
                throw new InputException($"{path}: the file is empty. {FetchAgain}");
            return new(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferBytes, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(path, error);
        }
    }

    /// <summary>The SHA-256 of the file as it is on disk, spelt as sha256sum prints it.</summary>
    public static string Sha256(string path, CancellationToken cancellation = default)
    {
        using var file = Open(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[BufferBytes];
        try
        {
            for (int count; (count = file.Read(buffer)) > 0; cancellation.ThrowIfCancellationRequested())
                hash.AppendData(buffer, 0, count);
        }
        catch (IOException error)
        {
            throw Unreadable(path, error);
        }
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static InputException Fault(string path, long line, string causeAndRemedy, Exception? cause = null) =>
        new($"{path}, line {line}: {causeAndRemedy}", cause);

    public static InputException Unreadable(string path, Exception error) =>
        new($"{path}: the file cannot be read ({error.Message.TrimEnd('.')}). Check the path and its permissions.", error);

    /// <summary>A piece of a user's file made fit for a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        var shown = text.Take(LongestQuote).Select(letter => letter == '\t' ? ' ' : char.IsControl(letter) ? '?' : letter);
        return $"\"{string.Concat(shown)}{(text.Length > LongestQuote ? "..." : "")}\"";
    }

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Encoding.UTF8.GetString(text));
}
