using System.Runtime.InteropServices;
using ScClust.Client;
using ScClust.Client.Display;

using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return await Cli.RunAsync(args, Terminal.OfProcess(), interruption.Token);

// The first signal asks for an orderly end; a second one kills.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    _ = interruption.CancelAsync();
}
