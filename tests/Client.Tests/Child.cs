using System.Collections.Concurrent;
using System.Diagnostics;

namespace ScClust.Client.Tests;

/// <summary>A process that does not outlive its test.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [], _errorLines = [];
    private readonly Task<string> _out, _error;

    public Child(string program, string[] arguments, params string[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var setting in environment.Select(setting => setting.Split('=', 2))) start.Environment[setting[0]] = setting[1];
        _process = Process.Start(start)!;
        (_out, _error) = (ReadAll(_process.StandardOutput, _lines), ReadAll(_process.StandardError, _errorLines));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Its standard output so far.</summary>
    public IEnumerable<string> Lines => _lines;

    /// <summary>Where a program is on the PATH. Skips the test without it, except in CI.</summary>
    public static string Find(string program)
    {
        var found = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        Repository.Require(found is not null, $"needs {program}");
        return found!;
    }

    public static async Task<Reply> RunAsync(string program, params string[] arguments)
    {
        using var child = new Child(program, arguments);
        return await child.EndAsync();
    }

    public async Task<Reply> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return new(_process.ExitCode, await _out, await _error);
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>Waits for something that this process is to bring about.</summary>
    public async Task UntilAsync(Func<bool> happened)
    {
        for (var clock = Stopwatch.StartNew(); !happened(); await Task.Delay(10))
            if (HasExited || clock.Elapsed > TimeSpan.FromMinutes(3))
                Assert.Fail($"It did not happen. {string.Join('\n', _lines.TakeLast(5).Concat(_errorLines))}");
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    // Pipes are read by blocking, which must not starve the thread pool.
    private static Task<string> ReadAll(StreamReader pipe, ConcurrentQueue<string> lines) => Task.Factory.StartNew(() =>
    {
        while (pipe.ReadLine() is { } line) lines.Enqueue(line);
        return string.Concat(lines.Select(line => line + "\n"));
    }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
