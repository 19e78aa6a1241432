using System.Runtime;
using Htm16xx.Sim.Cli;

// Publish.props says why the collector does not start this way.
GCSettings.LatencyMode = GCLatencyMode.Batch;

var lastResort = new LastResort();
using var process = new ProcessTerminal();
lastResort.Terminal = process.Terminal;
return Tool.Run(args, process.Terminal);
