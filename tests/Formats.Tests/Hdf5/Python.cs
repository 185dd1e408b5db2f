using System.ComponentModel;
using System.Diagnostics;

namespace ScClust.Formats.Tests.Hdf5;

/// <summary>Runs the Python libraries that other people read and write these files with.</summary>
internal static class Python
{
    private static readonly Lazy<string?> Interpreter = new(() =>
        Array.Find(["python3", "/usr/bin/python3", "python"], name => TryRun(name, ["-c", "import anndata, h5py"]).Status == 0));

    /// <summary>Runs a script of this folder, which must succeed. Skips the test without anndata, except in CI.</summary>
    public static void Run(string script, params string[] arguments)
    {
        Repository.Require(Interpreter.Value is not null, "needs Python with anndata");
        var path = Path.Combine(Repository.Root, "tests", "Formats.Tests", "Hdf5", script);
        var (status, errors) = TryRun(Interpreter.Value!, [path, .. arguments]);
        Assert.True(status == 0, errors);
    }

    private static (int Status, string Errors) TryRun(string program, string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, errors);
        }
        catch (Win32Exception error)
        {
            return (-1, error.Message);
        }
    }
}
