using System.Runtime.InteropServices;
using ScClust.Client.Display;
using ScClust.Grains.Steps;
using ScClust.Numerics.Clusterers;
using ScClust.Numerics.Distances;

namespace ScClust.Client;

/// <summary>
/// The scclust command as part of your own program, with your clusterers and distances registered in every silo that it starts.
/// </summary>
public sealed class ScClustProgram
{
    private Additions _additions = Additions.None;

    /// <summary>Offers a clusterer to <c>--algorithms</c> under its name.</summary>
    /// <exception cref="ArgumentException">The name is taken, or is not a word of letters, digits, - and _.</exception>
    public ScClustProgram Add(IClusterer clusterer)
    {
        RequireFree(
            clusterer.Name, ["nmf", "all", .. ClustererCatalogue.Names, .. _additions.Clusterers.Select(added => added.Name)]);
        _additions = _additions with { Clusterers = [.. _additions.Clusterers, clusterer] };
        return this;
    }

    /// <summary>Offers a distance to <c>--distance</c> under its name.</summary>
    /// <exception cref="ArgumentException">The name is taken, or is not a word of letters, digits, - and _.</exception>
    public ScClustProgram Add(IDistance distance)
    {
        RequireFree(distance.Name, [.. DistanceCatalogue.Names, .. _additions.Distances.Select(added => added.Name)]);
        _additions = _additions with { Distances = [.. _additions.Distances, distance] };
        return this;
    }

    /// <summary>Runs a command line on the console, and gives its exit status. Ctrl+C ends it in good order.</summary>
    public async Task<int> RunAsync(params string[] arguments)
    {
        using var interruption = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        return await Cli.RunAsync(arguments, Terminal.OfProcess(), _additions, interruption.Token);

        // The first signal asks for an orderly end; a second one kills.
        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            _ = interruption.CancelAsync();
        }
    }

    private static void RequireFree(string name, string[] taken)
    {
        if (name.Length == 0 || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
            throw new ArgumentException(
                $"'{name}' cannot be asked for on a command line. Use letters, digits, - and _.", nameof(name));
        if (taken.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new ArgumentException($"The name '{name}' is taken. Choose another.", nameof(name));
    }
}
