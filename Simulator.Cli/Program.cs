using Htm16xx.Sim.Cli;

using var process = new ProcessTerminal();
return Tool.Run(args, process.Terminal);
