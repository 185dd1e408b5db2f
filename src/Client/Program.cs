return await new ScClust.Client.ScClustProgram().RunAsync(args);
