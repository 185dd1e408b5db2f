using System.Diagnostics;
using Spectre.Console;

namespace ScClust.Client.Display;

/// <summary>Shows how far each stage has come.</summary>
internal abstract class ProgressView
{
    /// <summary>How often it is worth asking for news.</summary>
    public abstract TimeSpan Interval { get; }

    public abstract void Show(string stage, double share, double seconds, bool ended);

    /// <summary>Runs blocking work, which reports its share done, as a stage. Gives its result and its time.</summary>
    public async Task<(T Result, double Seconds)> TrackAsync<T>(string stage, Func<Action<double>, T> work)
    {
        var (clock, turn) = (Stopwatch.StartNew(), new Lock());
        Show(stage, 0, 0, ended: false);
        var result = await Task.Factory.StartNew(() => work(share =>
        {
            lock (turn) Show(stage, share, clock.Elapsed.TotalSeconds, ended: false);
        }), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Show(stage, 1, clock.Elapsed.TotalSeconds, ended: true);
        return (result, clock.Elapsed.TotalSeconds);
    }
}

/// <summary>For logs: a line when a stage ends, and one now and then while a long one runs.</summary>
internal sealed class ProgressLines(Terminal terminal) : ProgressView
{
    private const double QuietSeconds = 10;

    private readonly Dictionary<string, double> _nextLine = [];

    public override TimeSpan Interval => TimeSpan.FromSeconds(0.5);

    public override void Show(string stage, double share, double seconds, bool ended)
    {
        var due = _nextLine.GetValueOrDefault(stage, QuietSeconds);
        if (double.IsInfinity(due) || (!ended && seconds < due)) return;
        terminal.Note(ended ? $"{stage}: done in {seconds:0.0} s" : $"{stage}: {100 * share:0}%");
        _nextLine[stage] = ended ? double.PositiveInfinity : seconds * 1.2 + QuietSeconds;
    }
}

internal sealed class ProgressBars(ProgressContext context) : ProgressView
{
    private readonly Dictionary<string, ProgressTask> _bars = [];

    public override TimeSpan Interval => TimeSpan.FromSeconds(0.15);

    public override void Show(string stage, double share, double seconds, bool ended)
    {
        if (!_bars.TryGetValue(stage, out var bar))
            _bars[stage] = bar = context.AddTask(Markup.Escape(Terminal.Printable(stage)), maxValue: 1);

        // A stage may add tasks as it goes, but its bar should neither fall back nor look finished.
        bar.Value = ended ? 1 : Math.Max(bar.Value, Math.Min(share, 0.99));
        if (ended && bar.StopTime is null) bar.StopTask();
    }
}
