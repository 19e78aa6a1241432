using Htm16xx.Sim.Cli;

return Tool.Run(args, new Terminal(Console.Out, Console.Error, Console.OpenStandardInput()));
