// These need a silo of their own unless an option says otherwise. A wrong guess costs only time.
if (args is ["run" or "cluster" or "combine" or "normalize" or "pca" or "qc" or "markers", ..]
    && args.Any(word => word.StartsWith("--out", StringComparison.Ordinal))
    && !args.Any(word => word.Split('=')[0] is "--help" or "-h" or "-?" or "--deployment" or "--dry-run"))
    ScClust.Silo.EmbeddedSilo.Anticipate();
return await new ScClust.Client.ScClustProgram().RunAsync(args);

// ASP.NET Core would otherwise declare it public.
internal sealed partial class Program;
