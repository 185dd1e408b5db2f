if (ScClust.Client.Cli.ExpectsSilo(args)) ScClust.Silo.EmbeddedSilo.Anticipate();
return await new ScClust.Client.ScClustProgram().RunAsync(args);

// ASP.NET Core would otherwise declare it public.
internal sealed partial class Program;
